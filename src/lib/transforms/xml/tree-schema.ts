// The XSD that describes a tree of XML output (advanced).
import { findField, type Field, type ValueType } from '$lib/data/field';
import { declaration, fileStyle } from '$lib/formats/xml/print';
import type { TreeNode } from './xml-tree';

const TYPES: Partial<Record<ValueType, string>> = {
  Integer: 'long',
  Number: 'decimal',
  BigNumber: 'decimal',
  Date: 'dateTime',
  Timestamp: 'dateTime',
  Boolean: 'boolean',
  Binary: 'base64Binary',
};

export function schemaOf(root: TreeNode, input: readonly Field[], encoding: string): string {
  const typeOf = ({ field }: TreeNode): string =>
    `type="xs:${(field && TYPES[input[findField(input, field)].type]) || 'string'}"`;
  const attribute = (node: TreeNode): string =>
    `<xs:attribute name="${node.name}" ${typeOf(node)} use="${node.isForced ? 'required' : 'optional'}"/>`;
  const element = (node: TreeNode): string => {
    const repeats = node !== root && (node.isLoop || node.isGroup);
    const tag = `xs:element name="${node.name}"${repeats ? ' minOccurs="0" maxOccurs="unbounded"' : ''}`;
    if (node.children.length === 0) return `<${tag} ${typeOf(node)}/>`;
    const ofKind = (wanted: TreeNode['kind']): TreeNode[] =>
      node.children.filter(({ kind }) => kind === wanted);
    const parts =
      ofKind('Element').map(element).join('') +
      '<xs:any processContents="skip" minOccurs="0"/>'.repeat(ofKind('DocumentFragment').length);
    const content =
      (parts && `<xs:sequence>${parts}</xs:sequence>`) + ofKind('Attribute').map(attribute).join('');
    const mixed = node.field && !node.isGroup ? ' mixed="true"' : '';
    return `<${tag}><xs:complexType${mixed}>${content}</xs:complexType></xs:element>`;
  };
  const uri = fileStyle(encoding).attribute(root.namespace);
  const target = uri && ` targetNamespace="${uri}" elementFormDefault="qualified" xmlns="${uri}"`;
  return `${declaration(encoding, "'")}\n<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"${target}>${element(root)}</xs:schema>`;
}
