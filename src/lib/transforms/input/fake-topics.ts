// Hop's names for kinds of fake data, and how Faker makes each.
import { UserError } from '$lib/data/errors';
import type { Faker } from '@faker-js/faker';

type Make = (faker: Faker, ...parameters: string[]) => string | number | bigint | boolean | Date;

interface Topic {
  readonly type: 'String' | 'Integer' | 'Number' | 'Boolean' | 'Date';
  readonly make: Make;
}

const typed =
  (type: Topic['type']) =>
  (make: Make): Topic => ({ type, make });
const [whole, fraction, truth, date] = (['Integer', 'Number', 'Boolean', 'Date'] as const).map(typed);

function numeric(text: string | undefined, whenMissing?: number): number {
  const value = text === undefined ? whenMissing : Number(text);
  if (value === undefined || Number.isNaN(value)) throw new UserError('It needs a number as an argument.');
  return value;
}

const oneOf =
  (words: string): Make =>
  (f) =>
    f.helpers.arrayElement(words.split('|'));
/** # is a digit, and ? a letter. */
const shaped =
  (shape: string): Make =>
  (f) =>
    f.helpers.replaceSymbols(shape);
const hex =
  (length: number): Make =>
  (f) =>
    f.string.hexadecimal({ length, prefix: '', casing: 'lower' });

/** The upper bound is never reached. */
const between: Make = (f, from, to) => {
  const [min, max] = [numeric(from, 0), numeric(to, 2 ** 31)].sort((a, b) => a - b);
  return f.number.int({ min, max: Math.max(min, max - 1) });
};

const UNITS: Readonly<Record<string, number>> = {
  MILLISECONDS: 1,
  SECONDS: 1e3,
  MINUTES: 6e4,
  HOURS: 36e5,
  DAYS: 864e5,
};

/** The arguments are the most, perhaps the least, and their unit. */
function awayFromNow(direction: number): Topic {
  return date((f, most = '365', ...rest) => {
    const unit = UNITS[rest.pop()?.toUpperCase() ?? 'DAYS'];
    if (!unit) throw new UserError(`Its last argument must be one of ${Object.keys(UNITS).join(', ')}.`);
    const distance = f.number.int({ min: numeric(rest[0], 0) * unit, max: numeric(most) * unit });
    return new Date(Date.now() + direction * distance);
  });
}

const dates = {
  birthday: date((f, min, max) =>
    f.date.birthdate({ mode: 'age', min: numeric(min, 18), max: numeric(max, 65) }),
  ),
  past: awayFromNow(-1),
  future: awayFromNow(1),
  between: date((f, from, to) => f.date.between({ from, to })),
};

const hashes = {
  md2: hex(32),
  md5: hex(32),
  sha1: hex(40),
  sha256: hex(64),
  sha384: hex(96),
  sha512: hex(128),
};
const socialSecurity: Make = (f) => f.helpers.fromRegExp('[1-5][0-9]{2}-[1-9][0-9]-[1-9][0-9]{3}');
const isbn =
  (variant: 10 | 13): Make =>
  (f, dashes) =>
    f.commerce.isbn({ variant, separator: dashes === 'true' ? '-' : '' });
const username: Make = (f) => f.internet.username().toLowerCase();
const password: Make = (f, min, max) =>
  f.internet.password({
    length: f.number.int({ min: numeric(min, 8), max: numeric(max, numeric(min, 16)) }),
  });
const degrees =
  (min: number, max: number, unit: string): Make =>
  (f, from, to) =>
    `${f.number.int({ min: numeric(from, min), max: numeric(to, max) })}°${unit}`;
const phone: Make = (f) => f.phone.number({ style: 'national' });
const internationalPhone: Make = (f) => f.phone.number({ style: 'international' });

const CATEGORIES: Readonly<Record<string, Readonly<Record<string, Make | Topic>>>> = {
  address: {
    buildingNumber: (f) => f.location.buildingNumber(),
    city: (f) => f.location.city(),
    cityName: (f) => f.location.city(),
    cityPrefix: (f) => f.helpers.fake('{{location.city_prefix}}'),
    citySuffix: (f) => f.helpers.fake('{{location.city_suffix}}'),
    country: (f) => f.location.country(),
    countryCode: (f) => f.location.countryCode(),
    firstName: (f) => f.person.firstName(),
    fullAddress: (f) => `${f.location.streetAddress()}, ${f.location.city()} ${f.location.zipCode()}`,
    lastName: (f) => f.person.lastName(),
    latitude: (f) => f.location.latitude({ precision: 8 }),
    latLon: (f) => `${f.location.latitude({ precision: 8 })}, ${f.location.longitude({ precision: 8 })}`,
    longitude: (f) => f.location.longitude({ precision: 8 }),
    postcode: (f) => f.location.zipCode(),
    secondaryAddress: (f) => f.location.secondaryAddress(),
    state: (f) => f.location.state(),
    stateAbbr: (f) => f.location.state({ abbreviated: true }),
    streetAddress: (f, full) => f.location.streetAddress(full === 'true'),
    streetAddressNumber: (f) => f.number.int(999),
    streetName: (f) => f.location.street(),
    streetSuffix: (f) => f.helpers.fake('{{location.street_suffix}}'),
    timeZone: (f) => f.location.timeZone(),
    zipCode: (f) => f.location.zipCode(),
    zipCodePlus4: shaped('#####-####'),
  },
  animal: { name: (f) => f.animal.type() },
  app: {
    author: (f) => f.person.fullName(),
    name: (f) => f.commerce.product(),
    version: (f) => f.system.semver(),
  },
  artist: { name: (f) => f.music.artist() },
  avatar: { image: (f) => f.image.avatar() },
  aviation: {
    aircraft: (f) => f.airline.airplane().name,
    airline: (f) => f.airline.airline().name,
    airport: (f) => f.airline.airport().iataCode,
    airportName: (f) => f.airline.airport().name,
    flight: (f) => f.airline.airline().iataCode + f.airline.flightNumber(),
  },
  book: {
    author: (f) => f.book.author(),
    genre: (f) => f.book.genre(),
    publisher: (f) => f.book.publisher(),
    title: (f) => f.book.title(),
  },
  bool: { bool: truth((f) => f.datatype.boolean()) },
  business: {
    creditCardExpiry: (f) => f.date.future({ years: 10 }).toISOString().slice(0, 10),
    creditCardNumber: (f) => f.finance.creditCardNumber(),
    creditCardType: (f) => f.finance.creditCardIssuer(),
    securityCode: (f) => f.finance.creditCardCVV(),
  },
  cat: { breed: (f) => f.animal.cat(), name: (f) => f.animal.petName() },
  code: {
    asin: shaped('B000??#?#?'),
    ean13: isbn(13),
    gtin13: isbn(13),
    imei: (f) => f.phone.imei().replaceAll('-', ''),
    isbn10: isbn(10),
    isbn13: isbn(13),
    isbnGroup: oneOf('0|1'),
    isbnGs1: oneOf('978|979'),
    isbnRegistrant: shaped('####-####'),
  },
  coin: { flip: oneOf('Heads|Tails') },
  color: { hex: (f) => f.color.rgb({ casing: 'upper' }), name: (f) => f.color.human() },
  commerce: {
    brand: (f) => f.company.name(),
    color: (f) => f.color.human(),
    department: (f) => f.commerce.department(),
    material: (f) => f.commerce.productMaterial(),
    price: (f, min, max) => f.commerce.price({ min: numeric(min, 0), max: numeric(max, 100) }),
    productName: (f) => f.commerce.productName(),
    promotionCode: (f) => f.commerce.productAdjective() + f.string.numeric(6),
    vendor: (f) => f.company.name(),
  },
  company: {
    bs: (f) => f.company.buzzPhrase(),
    buzzword: (f) => f.company.buzzNoun(),
    catchPhrase: (f) => f.company.catchPhrase(),
    industry: (f) => f.commerce.department(),
    logo: (f) => f.image.url(),
    name: (f) => f.company.name(),
    profession: (f) => f.person.jobType(),
    suffix: (f) => f.helpers.fake('{{company.legal_entity_type}}'),
    url: (f) => `www.${f.internet.domainName()}`,
  },
  country: {
    countryCode2: (f) => f.location.countryCode('alpha-2').toLowerCase(),
    countryCode3: (f) => f.location.countryCode('alpha-3').toLowerCase(),
    currency: (f) => f.finance.currencyName(),
    currencyCode: (f) => f.finance.currencyCode(),
    name: (f) => f.location.country(),
  },
  crypto: hashes,
  currency: { code: (f) => f.finance.currencyCode(), name: (f) => f.finance.currencyName() },
  date: dates,
  demographic: {
    educationalAttainment: oneOf(
      "No schooling|Primary school|High school|Bachelor's degree|Master's degree|Doctorate",
    ),
    maritalStatus: oneOf('Married|Widowed|Divorced|Separated|Never married'),
    sex: oneOf('Male|Female'),
  },
  dog: {
    breed: (f) => f.animal.dog(),
    gender: (f) => f.person.sex(),
    name: (f) => f.animal.petName(),
    size: oneOf('small|medium|large|extra large'),
  },
  educator: {
    campus: (f) => `${f.location.city()} Campus`,
    course: (f) => `Bachelor of ${f.person.jobArea()}`,
    secondarySchool: (f) => `${f.location.city()} High School`,
    university: (f) => `${f.location.city()} University`,
  },
  file: {
    extension: (f) => f.system.commonFileExt(),
    fileName: (f) => f.system.commonFileName(),
    mimeType: (f) => f.system.mimeType(),
  },
  finance: {
    bic: (f) => f.finance.bic(),
    creditCard: (f) => f.finance.creditCardNumber(),
    iban: (f, countryCode) => f.finance.iban({ countryCode }),
    usRoutingNumber: (f) => f.finance.routingNumber(),
  },
  food: {
    dish: (f) => f.food.dish(),
    fruit: (f) => f.food.fruit(),
    ingredient: (f) => f.food.ingredient(),
    spice: (f) => f.food.spice(),
    vegetable: (f) => f.food.vegetable(),
  },
  gender: {
    binaryTypes: oneOf('Female|Male'),
    shortBinaryTypes: oneOf('f|m'),
    types: (f) => f.person.gender(),
  },
  hacker: {
    abbreviation: (f) => f.hacker.abbreviation(),
    adjective: (f) => f.hacker.adjective(),
    ingverb: (f) => f.hacker.ingverb(),
    noun: (f) => f.hacker.noun(),
    verb: (f) => f.hacker.verb(),
  },
  hashing: hashes,
  idNumber: { invalid: shaped('000-##-####'), ssnValid: socialSecurity, valid: socialSecurity },
  internet: {
    avatar: (f) => f.image.avatar(),
    domainName: (f) => f.internet.domainName(),
    domainSuffix: (f) => f.internet.domainSuffix(),
    domainWord: (f) => f.internet.domainWord(),
    emailAddress: (f, local) =>
      f.internet
        .email()
        .toLowerCase()
        .replace(/^[^@]*/, (own) => local ?? own),
    httpMethod: (f) => f.internet.httpMethod(),
    image: (f) => f.image.url(),
    ipV4Address: (f) => f.internet.ipv4(),
    ipV6Address: (f) => f.internet.ipv6(),
    macAddress: (f) => f.internet.mac(),
    password,
    port: whole((f) => f.internet.port()),
    privateIpV4Address: (f) => f.internet.ipv4({ network: 'private-a' }),
    safeEmailAddress: (f) => f.internet.exampleEmail().toLowerCase(),
    slug: (f) => f.lorem.slug(2),
    url: (f) => f.internet.url(),
    userAgent: (f) => f.internet.userAgent(),
    username,
    uuid: (f) => f.string.uuid(),
  },
  job: {
    field: (f) => f.person.jobArea(),
    keySkills: (f) => f.company.buzzNoun(),
    position: (f) => f.person.jobType(),
    seniority: (f) => f.person.jobDescriptor(),
    title: (f) => f.person.jobTitle(),
  },
  lorem: {
    character: (f) => f.string.alphanumeric({ casing: 'lower' }),
    characters: (f, min, max) =>
      f.string.alphanumeric({
        casing: 'lower',
        length: { min: numeric(min, 255), max: numeric(max, numeric(min, 255)) },
      }),
    fixedString: (f, size) => f.lorem.words(numeric(size)).slice(0, numeric(size)),
    paragraph: (f, sentences) => f.lorem.paragraph(numeric(sentences, 3)),
    sentence: (f, words) => f.lorem.sentence(numeric(words, 6)),
    word: (f) => f.lorem.word(),
  },
  music: { genre: (f) => f.music.genre(), key: oneOf('A|Ab|B|Bb|C|C#|D|E|Eb|F|F#|G') },
  name: {
    femaleFirstName: (f) => f.person.firstName('female'),
    firstName: (f) => f.person.firstName(),
    fullName: (f) => f.person.fullName(),
    lastName: (f) => f.person.lastName(),
    maleFirstName: (f) => f.person.firstName('male'),
    name: (f) => f.person.fullName(),
    nameWithMiddle: (f) => `${f.person.firstName()} ${f.person.firstName()} ${f.person.lastName()}`,
    prefix: (f) => f.person.prefix(),
    suffix: (f) => f.person.suffix(),
    title: (f) => f.person.jobTitle(),
    username,
  },
  nation: { isoCountry: (f) => f.location.countryCode(), language: (f) => f.location.language().name },
  number: {
    digit: shaped('#'),
    digits: (f, count) => f.string.numeric(numeric(count)),
    negative: whole((f) => -f.number.int({ min: 1, max: 2 ** 31 })),
    numberBetween: whole(between),
    positive: whole((f) => f.number.int({ min: 1, max: 2 ** 31 - 1 })),
    randomDigit: whole((f) => f.number.int(9)),
    randomDigitNotZero: whole((f) => f.number.int({ min: 1, max: 9 })),
    randomDouble: fraction((f, decimals, min, max) =>
      f.number.float({ fractionDigits: numeric(decimals), min: numeric(min), max: numeric(max) }),
    ),
    randomNumber: whole((f, digits, strict) => {
      const limit = 10n ** BigInt(numeric(digits, 18));
      return f.number.bigInt({ min: strict === 'false' ? 0n : limit / 10n, max: limit - 1n });
    }),
  },
  phoneNumber: {
    cellPhone: phone,
    cellPhoneInternational: internationalPhone,
    extension: shaped('####'),
    phoneNumber: phone,
    phoneNumberInternational: internationalPhone,
    phoneNumberNational: phone,
    subscriberNumber: (f, count) => f.string.numeric(numeric(count, 4)),
  },
  random: {
    hex: (f, count) => f.string.hexadecimal({ length: numeric(count, 8), prefix: '', casing: 'upper' }),
    nextBoolean: truth((f) => f.datatype.boolean()),
    nextDouble: fraction((f, min, max) => f.number.float({ min: numeric(min, 0), max: numeric(max, 1) })),
    nextInt: whole((f, first, last) =>
      last === undefined ? between(f, '0', first) : f.number.int({ min: numeric(first), max: numeric(last) }),
    ),
  },
  rockBand: { name: (f) => f.music.artist() },
  stock: { nsdqSymbol: shaped('????'), nyseSymbol: shaped('???') },
  team: {
    creature: (f) => f.animal.type(),
    name: (f) => `${f.location.state()} ${f.animal.type()}s`,
    sport: oneOf('baseball|basketball|football|hockey|rugby|soccer|volleyball'),
    state: (f) => f.location.state(),
  },
  timeAndDate: dates,
  university: {
    name: (f) => `${f.person.lastName()} University`,
    prefix: oneOf('The|Northern|Southern|Eastern|Western'),
    suffix: oneOf('University|Institute|College|Academy'),
  },
  vehicle: {
    color: (f) => f.vehicle.color(),
    fuelType: (f) => f.vehicle.fuel(),
    licensePlate: (f) => f.vehicle.vrm(),
    make: (f) => f.vehicle.manufacturer(),
    makeAndModel: (f) => f.vehicle.vehicle(),
    manufacturer: (f) => f.vehicle.manufacturer(),
    model: (f) => f.vehicle.model(),
    vin: (f) => f.vehicle.vin(),
  },
  weather: {
    description: oneOf('Clear|Cloudy|Drizzle|Fog|Hail|Rain|Snow|Sunny|Thunderstorms'),
    temperatureCelsius: degrees(-30, 38, 'C'),
    temperatureFahrenheit: degrees(-22, 100, 'F'),
  },
};

export const CATEGORY_NAMES = Object.keys(CATEGORIES);

/** Older files start a category with a capital, and call the dates DateAndTime. */
function topicsOf(category: string): Readonly<Record<string, Make | Topic>> {
  const wanted = category.toLowerCase().replace('dateandtime', 'date');
  return CATEGORIES[CATEGORY_NAMES.find((name) => name.toLowerCase() === wanted) ?? ''] ?? {};
}

export function topicNames(category: string): string[] {
  return Object.keys(topicsOf(category));
}

export function findTopic(category: string, topic: string): Topic {
  const known = topicNames(category);
  if (!known.includes(topic)) {
    const others =
      known.length > 0 ? `topics: ${known.join(', ')}` : `categories: ${CATEGORY_NAMES.join(', ')}`;
    throw new UserError(`Sluice has no fake data for ${category}.${topic}. It has the ${others}.`);
  }
  const found = topicsOf(category)[topic];
  return typeof found === 'function' ? { type: 'String', make: found } : found;
}
