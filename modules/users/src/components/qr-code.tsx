import qrcode from 'qrcode-generator';
import type { ReactNode } from 'react';

export default function QrCode({ text, label }: { text: string; label: string }): ReactNode {
  const code = qrcode(0, 'M');
  code.addData(text);
  code.make();
  return <img src={code.createDataURL(4)} alt={label} className="self-start" />;
}
