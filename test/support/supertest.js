// What tests get when they import supertest: the copy that Node loads once for each worker.
export default (await globalThis.loadNatively('supertest')).default;
