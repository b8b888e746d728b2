import type { Display } from "../display.ts";
import { mountProfile } from "../profile-viewer.ts";
import { isProfile, type Shown, type Views } from "../view.ts";
import { mountMeshViewer } from "../viewer.ts";

export type Screen = ReturnType<typeof mountScreen>;

/** The viewer that suits what is shown: that of a mesh, or that of a profile. */
export function mountScreen(container: HTMLElement, first: Shown, display: Partial<Display>) {
  const oneOrTwo = (views: Views) => (views.length === 1 ? views[0] : views);
  const ofMesh = isProfile(first) ? undefined : mountMeshViewer(container, oneOrTwo(first), { display });
  const ofProfile = isProfile(first) ? mountProfile(container, first[0], display) : undefined;
  const { controls, notify, choices, unmount } = ofMesh ?? (ofProfile as NonNullable<typeof ofProfile>);
  return {
    controls,
    notify,
    choices,
    unmount,
    /** Returns false, and changes nothing, if that needs the other kind of viewer. */
    show(next: Shown): boolean {
      if (isProfile(next)) ofProfile?.show(next[0]);
      else ofMesh?.show(oneOrTwo(next));
      return isProfile(next) === isProfile(first);
    },
  };
}
