import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { defineConfig } from 'vite';

const precompress = {
  name: 'precompress',
  writeBundle({ dir }, bundle) {
    for (const file of Object.keys(bundle).filter((name) => /\.(js|css)$/.test(name))) {
      writeFileSync(join(dir, `${file}.gz`), gzipSync(readFileSync(join(dir, file)), { level: 9 }));
    }
  },
};

export default defineConfig({
  // The server adds a <base>, since the admin's path is a setting.
  base: './',
  plugins: [precompress],
  build: {
    // The content security policy allows no data: fonts.
    assetsInlineLimit: 0,
    // For older browsers light-dark() is rewritten, to a form that does not follow Mantine's colour scheme.
    cssTarget: ['chrome123', 'firefox120', 'safari17.5'],
    reportCompressedSize: false,
    rolldownOptions: {
      output: {
        codeSplitting: {
          // What the first screen needs is claimed first. Without the second group, each shared icon is a request.
          groups: [
            { name: 'start', tags: ['$initial'] },
            {
              name: 'shared',
              test: /@tabler|@mantine[\\/]hooks|@mantine.+[\\/]utils[\\/]/,
              minShareCount: 2,
            },
          ],
        },
      },
    },
  },
});
