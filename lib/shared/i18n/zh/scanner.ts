import type { scannerMessages as english } from '../en/scanner';

export const scannerMessages: typeof english = {
  scanner: {
    open: '扫一扫',
    or: '或',
    type: '改为输入短码',
    close: '关闭',
    aim: '请对准二维码。',
    foreign: '这不是本服务的二维码。',
    found: '正在打开…',
    refusedTitle: '未获得相机权限',
    refusedText: '请在浏览器设置中允许本站使用相机，然后重试。',
    missingTitle: '没有找到相机',
    missingText: '请输入二维码旁的短码。',
    busyTitle: '相机暂时无法使用',
    busyText: '请关闭可能正在使用相机的应用或标签页，然后重试。',
    unloadedTitle: '扫码功能未能加载',
    unloadedText: '请检查网络，然后刷新页面。',
    reload: '刷新页面',
  },
};
