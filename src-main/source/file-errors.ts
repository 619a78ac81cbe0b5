import { BytegridError } from '../messages/errors';

const noPermission = 'you do not have permission';
const tooManyOpen = 'too many files are open';
const connectionLost = 'the connection to its drive was lost';

const causes: Record<string, string> = {
  EACCES: noPermission,
  EPERM: noPermission,
  EISDIR: 'it is a folder, not a file',
  ENOTDIR: 'a part of its path is not a folder',
  EEXIST: 'something of that name is in the way',
  ENOSPC: 'the disk is full',
  EDQUOT: 'your disk quota is used up',
  EFBIG: 'it would be larger than the drive or a limit on file size allows',
  EROFS: 'the drive is read-only',
  ENAMETOOLONG: 'its name is too long',
  ELOOP: 'its links lead round in a circle',
  EMFILE: tooManyOpen,
  ENFILE: tooManyOpen,
  EBUSY: 'another program is using it',
  ETXTBSY: 'it is a program that is running',
  EAGAIN: 'another program has locked it',
  EIO: 'the drive reported a fault',
  ENOMEM: 'there is not enough memory',
  EPIPE: 'the program that was reading it has stopped',
  ENXIO: 'nothing is connected to it',
  ENODEV: 'its drive is not there',
  ESTALE: connectionLost,
  ENOTCONN: connectionLost,
  ETIMEDOUT: connectionLost,
  ERR_INVALID_ARG_VALUE: 'that is not a valid file name',
};

/** The one form of a message about a file. The path is never cut short, as its end is what tells files apart. */
export function cannot(action: 'read' | 'write', path: string, cause: string): BytegridError {
  return new BytegridError('file', `Cannot ${action} "${path}": ${cause}.`);
}

/** A failure of the file system in plain words. One of our own errors passes through as it is. */
export function fileError(error: unknown, path: string, action: 'read' | 'write'): BytegridError {
  if (error instanceof BytegridError) return error;
  const { code = '', message = String(error) } = Object(error) as Partial<NodeJS.ErrnoException>;
  const missing = action === 'read' ? 'there is no such file' : 'its folder does not exist';
  return cannot(action, path, code === 'ENOENT' ? missing : (causes[code] ?? message));
}

/** A remark on one of many files, which names the file if it does not already. */
export function aboutFile(name: string, text: string): string {
  return text.includes(`"${name}"`) ? text : `"${name}": ${text}`;
}
