import {
  Access,
  Config,
  defineModule,
  handleJob,
  Logger,
  Observer,
  provide,
  Secrets,
  Settings,
} from '@mortise/core';
import { purgeAttachments } from './attachments/attachment-rows.ts';
import { AttachmentService } from './attachments/attachment-service.ts';
import { Attachments, BlobStore, can, Files } from './contracts.ts';
import { fileLinks } from './file-links.ts';
import { FileService } from './file-service.ts';
import { Sweep, sweepOrphanBlobs } from './orphan-blobs.ts';
import * as settings from './settings.ts';
import { checkStore } from './stores/check-store.ts';
import { chooseStore, localFolder } from './stores/choose-store.ts';

export default defineModule({
  name: 'file-storage',
  routePrefix: '/api/files',
  viewPrefix: '/files',
  permissions: can,
  settings: Object.values(settings),
  provides: [
    provide(BlobStore, { config: Config, logger: Logger }, chooseStore),
    provide(
      Files,
      { store: BlobStore, settings: Settings, secrets: Secrets, config: Config },
      (uses) => new FileService(uses),
    ),
    provide(
      Attachments,
      { access: Access, store: BlobStore, settings: Settings, logger: Logger },
      (uses) => new AttachmentService(uses),
    ),
    provide(Observer, { store: BlobStore }, ({ store }) => ({
      onPurge: (records) => purgeAttachments(store, records),
    })),
    fileLinks,
  ],
  jobs: [
    handleJob(Sweep, { store: BlobStore }, (_payload, { store }) => sweepOrphanBlobs(store), {
      cron: '30 * * * *',
    }),
  ],
  healthChecks: { store: checkStore },
  backup: { folder: localFolder },
  menu: [
    {
      section: 'appSidebar',
      label: 'file-storage.title',
      href: '/files',
      icon: 'folder',
      permission: can.view,
      order: 50,
    },
  ],
});
