export { ProgramsPage as default } from '@/components/console/programs/programs-page';
