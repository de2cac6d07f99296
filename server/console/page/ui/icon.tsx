import type { VNode } from "preact";

const CIRCLE = "M21 12a9 9 0 1 1-18 0 9 9 0 0 1 18 0";

/** Strokes on a grid of 24. */
const PATHS = {
  shield: "M12 3l7.5 3v5.5c0 4.5-3 8-7.5 9.5-4.5-1.5-7.5-5-7.5-9.5V6zM9 12l2.2 2.2L15 10",
  key: "M12 15.5a4.5 4.5 0 1 1-9 0 4.5 4.5 0 0 1 9 0M10.7 12.3L20 3M17 6l3 3M14 9l2 2",
  layers: "M12 3l9 5-9 5-9-5zM3 12.5l9 5 9-5M3 16.5l9 5 9-5",
  mail: "M3 5.5h18v13H3zM3 7l9 6.5L21 7",
  pulse: "M3 12h4l2.5-7 5 14 2.5-7h4",
  clock: `${CIRCLE}M12 7v5l3.5 2`,
  globe: `${CIRCLE}M3 12h18M12 3c-5 5-5 13 0 18M12 3c5 5 5 13 0 18`,
  good: `${CIRCLE}M8 12.3l2.8 2.7L16 9.5`,
  bad: `${CIRCLE}M9 9l6 6M15 9l-6 6`,
  neutral: `${CIRCLE}M8.5 12h7`,
  warning: "M12 4l9.5 16h-19zM12 10v4.5M12 17.3v.2",
  gear: "M15 12a3 3 0 1 1-6 0 3 3 0 0 1 6 0M19 12a7 7 0 1 1-14 0 7 7 0 0 1 14 0M12 2.5V5M12 19v2.5M2.5 12H5M19 12h2.5M5.3 5.3L7 7M17 17l1.7 1.7M5.3 18.7L7 17M17 7l1.7-1.7",
  theme: `${CIRCLE}M12 3v18M12 8l4.5-3.5M12 13l7.5-6M12 18l9-7`,
  right: "M9 5.5l6.5 6.5L9 18.5",
  down: "M5.5 9l6.5 6.5L18.5 9",
  up: "M5.5 15L12 8.5l6.5 6.5",
  forward: "M4 6l7 6-7 6zM13 6l7 6-7 6z",
  close: "M6 6l12 12M18 6L6 18",
  plus: "M12 5v14M5 12h14",
  check: "M5 12.5l4.5 4.5L19 7.5",
  copy: "M9 9h11v11H9zM15 5V4H4v11h1",
  download: "M12 4v11M7.5 11l4.5 4.5 4.5-4.5M4 20h16",
  search: "M17 10.5a6.5 6.5 0 1 1-13 0 6.5 6.5 0 0 1 13 0M15.5 15.5L21 21",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): VNode {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
