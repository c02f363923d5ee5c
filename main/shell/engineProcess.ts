// The entry point of the utility process. The ports live here, so a stuck one never freezes the window.
import { Engine } from '../engine/engine';
import { homeFolder } from '../files/home';

const engine = new Engine(homeFolder());

process.parentPort.on('message', ({ data, ports: [port] }) => {
  if (data === 'shutDown') {
    void engine.shutDown().finally(() => process.exit(0));
    return;
  }
  const detach = engine.attach({
    post: (message) => port.postMessage(message),
    onMessage: (listener) => port.on('message', (event) => listener(event.data)),
  });
  port.on('close', detach);
  port.start();
});
