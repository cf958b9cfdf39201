import { answerJobs } from './job-thread.js';
import { doSourceJob } from './source-jobs.js';

answerJobs(doSourceJob);
