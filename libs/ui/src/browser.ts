import { startApp } from './shell.ts';

// The entry of the prebuilt bundle, for apps that build none of their own.
void startApp();
