import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Overview, Place } from "../../api";
import { type Feed, useFeed } from "../backend/feed";
import { linkTo, useRoute } from "../route";
import { type Session, SessionContext } from "../session";
import { Icon } from "../ui/icon";
import { Problem } from "../ui/layout";
import { pageFor } from "./pages";
import { Sidebar } from "./sidebar";
import { SignIn } from "./sign-in";
import { TopBar } from "./top-bar";

const LOST = "The backend does not answer. This page catches up as soon as it does.";
const ANNOUNCEMENT_LASTS = 5000;

export function App(): VNode | null {
  const [attempt, setAttempt] = useState(0);
  const feed = useFeed(attempt);
  if (feed.state === "locked") return <SignIn onSignedIn={() => setAttempt(attempt + 1)} />;
  if (!feed.overview) return <Problem message={feed.state === "lost" ? LOST : undefined} />;
  return <Console feed={feed} overview={feed.overview} />;
}

function Console({ feed, overview }: { feed: Feed; overview: Overview }): VNode {
  const route = useRoute();
  const [home] = useState(() => firstPlace(overview));
  const [announcement, setAnnouncement] = useState<{ message: string }>();
  const main = useRef<HTMLElement>(null);
  const place = { account: route.account ?? home.account, region: route.region ?? home.region };
  const session: Session = {
    overview,
    place,
    now: () => Date.now() + feed.clockLead,
    link: (page, subject) => linkTo(place, page, subject),
    go: (page, subject) => location.assign(linkTo(place, page, subject)),
    announce: (message) => setAnnouncement({ message }),
  };
  const { key, section, content } = pageFor(route);
  const view = `${place.account} ${place.region} ${key}`;

  const shownView = useRef(view);
  useEffect(() => {
    if (shownView.current === view) return;
    shownView.current = view;
    scrollTo(0, 0);
    if (!main.current?.contains(document.activeElement)) main.current?.focus({ preventScroll: true });
  }, [view]);

  useEffect(() => {
    const timeout = setTimeout(() => setAnnouncement(undefined), ANNOUNCEMENT_LASTS);
    return () => clearTimeout(timeout);
  }, [announcement]);

  return (
    <SessionContext.Provider value={session}>
      <button type="button" class="button skip" onClick={() => main.current?.focus()}>
        Skip to the content
      </button>
      <Sidebar section={section} />
      <TopBar section={section} isLive={feed.state === "live"} />
      <main ref={main} tabIndex={-1}>
        <Problem message={feed.state === "lost" ? LOST : undefined} />
        <div class="stack" key={view}>
          {content}
        </div>
      </main>
      <div class="announcement" role="status">
        {announcement && (
          <p>
            <Icon name="good" />
            {announcement.message}
          </p>
        )}
      </div>
    </SessionContext.Provider>
  );
}

/** The default account in us-east-1, unless that is empty and somewhere else is not. */
function firstPlace({ places, settings }: Overview): Place {
  const own = places.filter(({ account }) => account === settings.account);
  const usual = { account: settings.account, region: "us-east-1" };
  return own.find(({ region }) => region === usual.region) ?? own[0] ?? places[0] ?? usual;
}
