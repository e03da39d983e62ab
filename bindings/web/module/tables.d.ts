// tables.js is written during the build, by write_tables.c.
declare const tables: {
  lowest_rate_hz: number;
  highest_rate_hz: number;
  controls: Record<
    string,
    {
      id: number;
      minimum: number;
      maximum: number;
      default: number;
      is_switch: boolean;
      is_in_mono: boolean;
      choices: Record<string, number>;
    }
  >;
  meters: Record<string, number>;
  presets: Record<string, { label: string; controls: Record<string, number> }>;
};
export default tables;
