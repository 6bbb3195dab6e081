// [inbox] in site.toml. The site shows only the address, so the page can write the other keys but never reads them.
import { pointer, steps, test } from "./patches.js";

export function mailboxSteps(address, wanted) {
  if (!address) return steps(undefined, wanted, "/inbox");
  const guard = test("/inbox/address", address);
  if (!wanted.address) return [guard, { op: "remove", path: "/inbox" }];
  // The servers of the old address must not get the password of the new one.
  if (wanted.address !== address) return [guard, { op: "replace", path: "/inbox", value: wanted }];
  const servers = Object.entries(wanted).filter(([key]) => key !== "address");
  return servers.flatMap(([key, value]) => [guard, { op: "add", path: pointer("/inbox", key), value }]);
}
