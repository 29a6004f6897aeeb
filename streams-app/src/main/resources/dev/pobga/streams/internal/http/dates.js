// Times and periods in words.

const DAY_MS = 86_400_000;
const HOUR = { hour: "2-digit", minute: "2-digit" };

export function ago(time) {
  if (time == null) return "–";
  const elapsed = Date.now() - time;
  // A learner with a clock of its own may be far behind the reader's, or ahead of it.
  if (elapsed > 7 * DAY_MS || elapsed < -60_000) return new Date(time).toLocaleDateString("en-GB", { dateStyle: "medium" });
  const seconds = Math.max(0, elapsed / 1000);
  const [size, unit] = [[86400, "d"], [3600, "h"], [60, "min"]].find(([size]) => seconds >= size) ?? [1, "s"];
  return `${Math.floor(seconds / size)} ${unit} ago`;
}

const MOMENT = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", ...HOUR, second: "2-digit" });

/** A time by the reader's clock. */
export const moment = (time) => MOMENT.format(time);

/** Java knows some names of zones that browsers do not, such as UTC+2. */
function browserZone(timezone) {
  const timeZone = timezone.replace(/^(UTC|GMT|UT)(?=[+-])/, "").replace(/^(Z|UT)$/, "UTC");
  try {
    return new Intl.DateTimeFormat("en-GB", { timeZone }).resolvedOptions().timeZone;
  } catch {
    return null;
  }
}

/** Writes the periods of a learner's calendar in its own zone. It is null for a learner that has none. */
export function calendarOf({ every, timezone }) {
  if (!every) return null;
  const zone = browserZone(timezone);
  const writer = (options, locale = "en-GB") => {
    const exact = zone ? {} : { day: "numeric", ...HOUR, timeZoneName: "short" };
    const format = new Intl.DateTimeFormat(locale, { ...options, ...exact, timeZone: zone ?? "UTC" });
    return (time) => format.format(time).replace(/^(\w+day|\w{3}), /, "$1 ");
  };
  const time = every === "hour" ? HOUR : {};
  const [day, weekday] = every === "month" ? [{}, () => ({})] : [{ day: "numeric" }, (weekday) => ({ weekday })];
  const long = writer({ ...weekday("long"), ...day, month: "long", year: "numeric", ...time, ...(every === "hour" && { timeZoneName: "short" }) });
  return {
    every,
    long: (period) => (every === "week" || every === "hour" ? `the ${every} from ${long(period)}` : long(period)),
    short: writer({ ...(every === "day" && weekday("short")), ...day, month: "short", ...(every === "month" && { year: "numeric" }), ...time }),
    date: writer({ day: "numeric", month: "long" }),
    iso: writer({ year: "numeric", month: "2-digit", day: "2-digit", ...time }, "sv-SE"),
  };
}
