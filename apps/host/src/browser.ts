import { startApp } from '@mortise/ui/shell';

void startApp();
