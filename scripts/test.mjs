import { installAndBuild, run } from './setup.mjs';
import { prepareTestMachine, runWithDisplay } from './testSetup.mjs';

installAndBuild();
prepareTestMachine();
run('npm', ['run', 'lint']);
run('npm', ['run', 'typecheck']);
run('npx', ['vitest', 'run']);
runWithDisplay('npx', ['playwright', 'test']);
