// The names and messages are values that later transforms compare, so they are Hop's to the letter.

interface Issuer {
  readonly name: string;
  readonly prefix: RegExp;
  readonly lengths: readonly number[];
  readonly fault: string;
}

function issuer(
  name: string,
  prefix: RegExp,
  lengths: readonly number[],
  fault = `number for ${name}`,
): Issuer {
  return { name, prefix, lengths, fault: `Not a valid ${fault}` };
}

// The first whose prefix fits decides, even if the length does not.
const ISSUERS = [
  issuer('Switch', /^(490[35]|4911|4936|6333|6759)/, [16, 18, 19], 'number for SWITCH'),
  issuer('Visa', /^4/, [13, 16], 'number for Visa.'),
  issuer('Mastercard', /^5[1-5]/, [16], 'number for Mastercard.'),
  issuer('American Express', /^3[47]/, [15], 'number for American Express.'),
  issuer(
    "Diner's CLub/HopServer Blanche",
    /^3(0[0-5]|[68])/,
    [14],
    'number for Diners CLub/Hop Server Blanche.',
  ),
  issuer('JCB1', /^3/, [16]),
  issuer('JCB2', /^(1800|2131)/, [15]),
  issuer('En Route', /^(2014|2149)/, [15], 'number for En Route.'),
  issuer('Discover', /^6011/, [16]),
  issuer('BankCard', /^5610/, [16], 'bank card'),
  issuer('Maestro', /^(5018|5020|5038|676[13])/, [12, 13, 14, 15, 16, 17, 18, 19], 'number for MAESTRO'),
  issuer('Solo', /^(6334|6767)/, [16, 18, 19], 'number for SOLO'),
  issuer('Laser', /^(6304|670[69]|6771)/, [16, 17, 18, 19], 'LASER'),
  issuer('Voyager', /^8699/, [15], 'VOYAGER'),
];

export interface CardVerdict {
  /** Only of a valid number. */
  readonly issuer?: string;
  /** None if it is valid. */
  readonly fault?: string;
}

function passesLuhn(digits: string): boolean {
  let sum = 0;
  for (let place = 0; place < digits.length; place++) {
    const weighted = Number(digits[digits.length - 1 - place]) << (place % 2);
    sum += weighted > 9 ? weighted - 9 : weighted;
  }
  return sum % 10 === 0;
}

export function judgeCard(number: string): CardVerdict {
  if (number === '') return { fault: 'Card number cannot be blank!' };
  if (/[^\d\s.-]/.test(number)) return { fault: 'Credit card number can only contain numbers' };
  const first = ISSUERS.find(({ prefix }) => prefix.test(number));
  const issuer = first?.lengths.includes(number.length) ? first : undefined;
  if (/^\d+$/.test(number) && passesLuhn(number)) return { issuer: issuer?.name };
  return { fault: issuer?.fault ?? 'This card is not valid!' };
}
