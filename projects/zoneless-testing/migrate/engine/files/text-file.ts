import { isUtf8 } from 'node:buffer';
import { MigrationError, type FileChange, type FileContent } from '../types';
import { readBytes } from './file-system';

/**
 * `latin1` stands for any legacy code page: it maps each byte to one character and back, so text
 * that is not edited keeps its bytes whatever they meant.
 */
export type TextEncoding = 'utf8' | 'utf16le' | 'utf16be' | 'latin1';

/** A file's text, without its byte order mark, and all that is needed to store it again. */
export interface TextFile extends FileContent {
  path: string;
  encoding: TextEncoding;
  byteOrderMark: Uint8Array;
  /** The line break that the file uses first. */
  newline: '\n' | '\r\n';
}

const BYTE_ORDER_MARKS: [TextEncoding, Buffer][] = [
  ['utf8', Buffer.from([0xef, 0xbb, 0xbf])],
  ['utf16le', Buffer.from([0xff, 0xfe])],
  ['utf16be', Buffer.from([0xfe, 0xff])],
];

/** Reads a text file in whichever encoding it has. */
export function readTextFile(path: string): TextFile {
  return decodeTextFile(path, readBytes(path));
}

/** As `readTextFile`, for bytes that are already in memory. */
export function decodeTextFile(path: string, bytes: Uint8Array): TextFile {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const [marked, byteOrderMark] = BYTE_ORDER_MARKS.find(([, mark]) =>
    buffer.subarray(0, mark.length).equals(mark),
  ) ?? ['utf8', Buffer.alloc(0)];
  const body = buffer.subarray(byteOrderMark.length);
  const encoding = marked === 'utf8' && !isUtf8(body) ? 'latin1' : marked;
  if (encoding.startsWith('utf16') && body.length % 2 !== 0) {
    throw new MigrationError(`${path} starts as UTF-16 but ends in the middle of a character.`);
  }
  const text =
    encoding === 'utf16be'
      ? Buffer.from(body).swap16().toString('utf16le')
      : body.toString(encoding);
  const newline = text[text.indexOf('\n') - 1] === '\r' ? '\r\n' : '\n';
  return { path, bytes, text, encoding, byteOrderMark, newline };
}

/** The bytes that store `text` the way `file` is stored. */
export function encodeText(file: TextFile, text: string): Uint8Array {
  if (file.encoding === 'latin1' && /[\u0100-\uffff]/.test(text)) {
    throw new MigrationError(
      `${file.path} is in a legacy code page that cannot hold the new text.`,
    );
  }
  const body =
    file.encoding === 'utf16be'
      ? Buffer.from(text, 'utf16le').swap16()
      : Buffer.from(text, file.encoding);
  return Buffer.concat([file.byteOrderMark, body]);
}

/** The change that gives `file` a new text. */
export function changeText(file: TextFile, text: string): FileChange {
  return {
    path: file.path,
    before: { bytes: file.bytes, text: file.text },
    after: { bytes: encodeText(file, text), text },
  };
}
