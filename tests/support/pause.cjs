/**
 * Preloaded into the command line and its threads. Each write of an export's rows waits until the file that
 * BYTEGRID_TEST_RESUME names exists, so that a test can act while the export is certain to be running.
 */
const fs = process.getBuiltinModule('node:fs');
const { writeSync } = fs;
const resume = process.env.BYTEGRID_TEST_RESUME;

/** A header is shorter than this, and a slice of rows is longer. */
const ROWS_BYTES = 1000;

fs.writeSync = (fd, bytes, ...rest) => {
  if (bytes.length > ROWS_BYTES && !fs.existsSync(resume)) {
    fs.closeSync(fs.openSync(`${resume}.waiting`, 'a'));
    while (!fs.existsSync(resume)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
  }
  return writeSync(fd, bytes, ...rest);
};
