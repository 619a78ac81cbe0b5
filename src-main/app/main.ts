/** The entry of Electron's main process. */
import { join } from 'node:path';
import { app } from 'electron';
import { Workers } from '../worker/workers';
import { parseLaunch } from './arguments';
import { answerCalls } from './ipc';
import { showMenu } from './menu';
import { registerPageScheme, servePage } from './page';
import { SavedWork } from './saved-work';
import { guardSession, hardenProcess } from './security';
import { becomeFirstInstance, onLaterLaunch } from './single-instance';
import { Windows } from './windows';

const launch = parseLaunch(process.argv, process.cwd(), process.defaultApp === true);

if (becomeFirstInstance(launch)) {
  hardenProcess();
  registerPageScheme();
  void run();
} else {
  app.exit(Number(process.exitCode ?? 0));
}

async function run(): Promise<void> {
  const workers = new Workers(join(import.meta.dirname, 'worker.cjs'));
  workers.warm();
  const savedWork = new SavedWork();
  const windows = new Windows(workers, savedWork);

  // macOS names the files of a launch from Finder this way, before the app is ready.
  app.on('open-file', (event, path) => {
    event.preventDefault();
    if (app.isReady()) void windows.open([path]);
    else launch.files.push(path);
  });
  app.on('window-all-closed', () => process.platform === 'darwin' || app.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    // A stopped export still has its temporary file to remove.
    const stopped = windows.closed().then(() => workers.close());
    void Promise.allSettled([savedWork.close(), stopped]).then(() => app.exit(0));
  });

  await app.whenReady();
  guardSession();
  servePage();
  answerCalls(windows, savedWork);
  showMenu(windows, savedWork);
  windows.launch(launch);
  onLaterLaunch((later) => windows.launch(later));
  app.on('activate', (_, hasWindows) => hasWindows || windows.showEmpty());
}
