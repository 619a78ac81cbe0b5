/** What only the addon can get wrong. Whatever might kill a process is tried in a process of its own. */
import { spawnSync } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import { createRequire } from 'node:module';
import { describe, expect, onTestFinished, test } from 'vitest';
import { findAddon } from '../../../src-main/source/native';
import { addon as compiledAddon, linux, needs, posix } from '../../support/needs';
import { scratchFolder } from '../../support/scratch';
import { pattern, scratchFile } from './files';

const addonPath = findAddon('mmap');

function runScript(script: string) {
  const prelude = `
    const fs = require('node:fs');
    const { once } = require('node:events');
    const { Worker, isMainThread, parentPort, workerData } = require('node:worker_threads');
    const path = ${JSON.stringify(scratchFile(pattern(1 << 20)))};
    const load = () => require(${JSON.stringify(addonPath)});
  `;
  const file = scratchFile(prelude + script, 'script.cjs');
  const { status, signal, stdout } = spawnSync(process.execPath, [file], { encoding: 'utf8', cwd: scratchFolder() });
  return { status, signal, stdout: stdout.trim() };
}

describe('the addon', needs(compiledAddon(addonPath)), () => {
  function mapped(size = 100) {
    const addon = createRequire(import.meta.url)(addonPath!);
    const fd = openSync(scratchFile(pattern(100)), 'r');
    const handle = addon.open(fd, size);
    onTestFinished(() => (addon.close(handle), closeSync(fd)));
    return { addon, fd, handle };
  }

  test('refuses arguments of the wrong type', () => {
    const { addon, fd, handle } = mapped();
    const calls = {
      open: [fd, 100],
      copy: [handle, 0, new Uint8Array(4)],
      gather: [handle, Float64Array.of(0), 4, new Uint8Array(4)],
      close: [handle],
    };
    for (const [name, args] of Object.entries(calls)) {
      expect(() => addon[name]()).toThrow(TypeError);
      for (const wrong of [undefined, null, '1', 1n, {}, [], new Int32Array(4), new DataView(new ArrayBuffer(4))]) {
        for (const i of args.keys()) expect(() => addon[name](...args.with(i, wrong))).toThrow(TypeError);
      }
    }
  });

  test('maps nothing for a bad descriptor or size', () => {
    const { addon, fd } = mapped();
    for (const size of [0, -1, 0.5, NaN, 2 ** 52, 2 ** 64]) expect(addon.open(fd, size)).toBeUndefined();
    expect(addon.open(-1, 100)).toBeUndefined();
  });

  test('writes nothing through an array whose memory has moved away', () => {
    const { addon, handle } = mapped();
    const target = new Uint8Array(64);
    const moved = structuredClone(target, { transfer: [target.buffer] });
    expect(addon.copy(handle, 0, target)).toBe(true);
    expect(() => addon.gather(handle, Float64Array.of(0), 64, target)).toThrow(RangeError);
    expect(moved).toEqual(new Uint8Array(64));
  });

  describe('under SIGBUS', needs(posix('signals')), () => {
    test('a mapping larger than its file fails every time, and still reads what is there', () => {
      const { addon, handle } = mapped(1 << 20);
      const target = new Uint8Array(4);
      for (let i = 0; i < 100; i++) expect(addon.copy(handle, 500_000, target)).toBe(false);
      expect([addon.copy(handle, 96, target), target]).toEqual([true, pattern(100).subarray(96)]);
    });

    test('eight threads survive a file that shrinks and grows under them', () => {
      const script = `
        if (isMainThread) {
          const fd = fs.openSync(path, 'r+');
          let running = 8;
          for (let i = 0; i < 8; i++) new Worker(__filename).on('exit', () => running--);
          let turn = 0;
          const timer = setInterval(() => {
            fs.ftruncateSync(fd, turn++ % 2 ? 1 << 20 : 1000);
            if (running === 0) clearInterval(timer), console.log('survived');
          }, 1);
        } else {
          const addon = load();
          const handle = addon.open(fs.openSync(path, 'r'), 1 << 20);
          const target = new Uint8Array(1 << 20);
          const offsets = Float64Array.from({ length: 256 }, (_, i) => i * 4096);
          const outcomes = [0, 0];
          while (Math.min(...outcomes) < 10) {
            outcomes[+addon.copy(handle, 0, target)]++;
            outcomes[+addon.gather(handle, offsets, 64, target)]++;
          }
        }`;
      expect(runScript(script)).toEqual({ status: 0, signal: null, stdout: 'survived' });
    });

    test('the guard outlives the thread that loaded the addon, and so does the earlier handler', () => {
      const script = `
        if (isMainThread) {
          const alive = setInterval(() => {}, 1000);
          process.on('SIGBUS', () => (console.log('passed on'), clearInterval(alive)));
          (async () => {
            for (let i = 0; i < 2; i++) await once(new Worker(__filename), 'exit');
            process.kill(process.pid, 'SIGBUS');
          })();
        } else {
          const addon = load();
          const handle = addon.open(fs.openSync(path, 'r'), 1 << 22);
          fs.writeSync(1, addon.copy(handle, 1 << 21, new Uint8Array(1)) + ', ');
        }`;
      expect(runScript(script)).toEqual({ status: 0, signal: null, stdout: 'false, false, passed on' });
    });

    test('a SIGBUS that is not ours still ends the process', () => {
      const script = `
        load().open(fs.openSync(path, 'r'), 100);
        process.kill(process.pid, 'SIGBUS');
        setTimeout(() => console.log('swallowed'), 10_000);`;
      const { status, stdout } = runScript(script);
      expect(status).not.toBe(0);
      expect(stdout).toBe('');
    });
  });

  test('a map outlives the closing of another of the same file', () => {
    const script = `
      const addon = load();
      const [first, second] = [1, 2].map(() => addon.open(fs.openSync(path, 'r'), 1 << 20));
      addon.close(first);
      const target = Buffer.alloc(1 << 20);
      console.log(addon.copy(second, 0, target) && target.equals(fs.readFileSync(path)));`;
    expect(runScript(script).stdout).toBe('true');
  });

  test('asking for large pages changes no byte, at any length and alignment', () => {
    const script = `
      const memory = new Uint8Array(new SharedArrayBuffer(5 << 20)).fill(7);
      for (const [from, to] of [[0, 0], [1, 2], [3, 5000], [4097, 5 << 20]]) load().preferLargePages(memory.subarray(from, to));
      console.log(memory.every((byte) => byte === 7));`;
    expect(runScript(script).stdout).toBe('true');
  });

  test('threads share a map, and leave none when they end without closing', needs(linux('/proc')), () => {
    const script = `
      const count = () => fs.readFileSync('/proc/self/maps', 'utf8').split(path).length - 1;
      if (isMainThread) {
        (async () => {
          const workers = [1, 2, 3].map(() => new Worker(__filename));
          await Promise.all(workers.map((worker) => once(worker, 'message')));
          const before = count();
          await Promise.all(workers.map((worker) => worker.terminate()));
          console.log(before + ' then ' + count());
        })();
      } else {
        const addon = load();
        const handle = addon.open(fs.openSync(path, 'r'), 1 << 20);
        parentPort.postMessage('mapped');
        for (const target = new Uint8Array(4096); ; ) addon.copy(handle, 0, target);
      }`;
    expect(runScript(script)).toEqual({ status: 0, signal: null, stdout: '1 then 0' });
  });
});
