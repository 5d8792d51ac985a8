import type { Decimal } from './decimal';

/**
 * One cell. Its field says what it means:
 *
 * | type                                     | value                          |
 * | ---------------------------------------- | ------------------------------ |
 * | String, JSON, UUID, Internet Address     | string                         |
 * | Integer                                  | bigint, within 64 bits         |
 * | Number                                   | number                         |
 * | BigNumber                                | Decimal                        |
 * | Date                                     | number, milliseconds from 1970 |
 * | Timestamp                                | bigint, nanoseconds from 1970  |
 * | Boolean                                  | boolean                        |
 * | Binary, Serializable, Avro Record        | Uint8Array                     |
 */
export type Value = null | string | bigint | number | boolean | Decimal | Uint8Array;

export type Row = Value[];
