export { documentHarnessLoader, harnessLoader } from './harness-loader';
