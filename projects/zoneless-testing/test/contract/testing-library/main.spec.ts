import * as library from '@testing-library/angular';
import { describeEntryPoint, Search } from './entry-point';

describeEntryPoint('main', library, () => library.render(Search));
