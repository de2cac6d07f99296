import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Popover } from "../ui/overlays";
import { ClockControl } from "./clock";
import { PlacePicker } from "./place-picker";
import { chooseTheme, savedTheme, THEMES } from "./theme";

export function TopBar({ section, isLive }: { section: string; isLive: boolean }): VNode {
  const [theme, setTheme] = useState(savedTheme);
  return (
    <header class="top-bar">
      <span class={`connection ${isLive ? "good" : "bad"}`}>{isLive ? "Live" : "Reconnecting"}</span>
      <ClockControl />
      <PlacePicker section={section} />
      <Popover label="Theme" icon="theme">
        {(close) =>
          THEMES.map((each) => (
            <button
              key={each}
              type="button"
              class="item"
              aria-pressed={each === theme}
              onClick={() => {
                chooseTheme(each);
                setTheme(each);
                close();
              }}
            >
              {each}
            </button>
          ))
        }
      </Popover>
    </header>
  );
}
