import * as library from '@testing-library/angular/zoneless';
import { describeEntryPoint, Search } from './entry-point';

describeEntryPoint('zoneless', library, () =>
  library.render(Search, { waitForStableOnRender: true }),
);
