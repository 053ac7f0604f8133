import { en } from './en';
import { zh } from './zh';

export const MESSAGES = { en, 'zh-CN': zh };
