import { answerJobs } from '../../platform/threads/job-thread.js';
import { doSourceJob } from './source-jobs.js';

answerJobs(doSourceJob);
