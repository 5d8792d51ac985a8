import type { Condition, ConditionConstant } from './condition';

function describeConstant(constant: ConditionConstant | null): string {
  if (!constant || constant.type === 'None') return '?';
  if (constant.isNull) return 'null';
  return constant.type === 'String' ? `'${constant.text}'` : constant.text.trim();
}

function describeComparison({ leftField, function: name, rightField, constant }: Condition): string {
  if (name === 'TRUE') return name;
  if (leftField === '') return '';
  if (name === 'IS NULL' || name === 'IS NOT NULL') return `${leftField} ${name}`;
  return `${leftField} ${name} ${rightField || describeConstant(constant)}`;
}

function describeGroup(children: readonly Condition[]): string {
  return children.reduce((text, child, index) => {
    const part = describeCondition(child) || '?';
    const enclosed = child.children.length > 1 && !child.negated ? `(${part})` : part;
    if (index === 0) return enclosed;
    // Operators have no precedence, which brackets make plain where they change.
    const changes = index > 1 && child.operator !== children[index - 1].operator;
    return `${changes ? `(${text})` : text} ${child.operator} ${enclosed}`;
  }, '');
}

/** One line, such as `qty > 2 AND name IS NOT NULL`. Empty for a condition that is not filled in. */
export function describeCondition(condition: Condition): string {
  const text =
    condition.children.length > 0 ? describeGroup(condition.children) : describeComparison(condition);
  return condition.negated && text !== '' ? `NOT (${text})` : text;
}
