export const INPUT_CLASSES =
  'min-h-9 w-full rounded-control border border-control bg-surface px-3 py-1.5 text-base placeholder:text-muted disabled:opacity-60 aria-invalid:border-danger sm:text-sm';
