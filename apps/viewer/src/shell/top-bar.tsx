import { ChartColumn, ListTree, LogOut, SunMoon, Users } from "lucide-preact";
import { readKey, setReadKey } from "../data/api.js";
import { navigate } from "../data/route.js";
import { isOnline } from "../data/use-live.js";
import { IconButton } from "../ui/icon-button.js";
import { useKeys } from "../ui/use-keys.js";
import { Shortcuts } from "./shortcuts.js";
import { toggleTheme } from "./theme.js";

const PAGES = [
  { href: "/traces", label: "Traces", icon: ListTree },
  { href: "/team", label: "Team", icon: Users },
  { href: "/usage", label: "Usage", icon: ChartColumn },
];

export function TopBar({ path, isSignedIn }: { path: string; isSignedIn: boolean }) {
  const online = isOnline.use();
  const current = PAGES.find(({ href }) => path.startsWith(href)) ?? PAGES[0];
  useKeys({ t: toggleTheme, ...Object.fromEntries(PAGES.map(({ href }, i) => [i + 1, () => navigate(href)])) });
  return (
    <header class="top-bar">
      <a class="brand" href="/traces" aria-label="Tracenote">
        <span class="logo" />
        <span class="wide-only">Tracenote</span>
      </a>
      <nav aria-label="Pages">
        {PAGES.map((page) => (
          <a key={page.href} href={page.href} aria-current={page === current ? "page" : undefined}>
            <page.icon size={15} />
            {page.label}
          </a>
        ))}
      </nav>
      <span class={`connection ${online ? "wide-only" : "is-lost"}`} role="status" hidden={!isSignedIn}>
        {online ? "Live" : "Reconnecting…"}
      </span>
      <Shortcuts />
      <IconButton icon={SunMoon} label="Light or dark" shortcut="t" onClick={toggleTheme} />
      {readKey.use() && <IconButton icon={LogOut} label="Sign out" onClick={() => setReadKey(undefined)} />}
    </header>
  );
}
