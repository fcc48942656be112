import { addStyles } from './styles.ts';

export default function hide(css: string): void {
  addStyles(css);
}
