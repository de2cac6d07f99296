import { recall, remember } from "../preferences";

export const THEMES = ["System", "Light", "Dark"] as const;
export type Theme = (typeof THEMES)[number];

export function savedTheme(): Theme {
  return THEMES.find((theme) => theme === recall("theme")) ?? "System";
}

export function applyTheme(theme: Theme): void {
  document.documentElement.style.colorScheme = theme === "System" ? "" : theme.toLowerCase();
}

export function chooseTheme(theme: Theme): void {
  remember("theme", theme);
  applyTheme(theme);
}
