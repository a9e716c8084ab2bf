import { MediaQuery } from "svelte/reactivity";
import { type Theme, themeProperties } from "../../core/pictures/theme.ts";

const STORAGE_KEY = "faultline-theme";

/** Follows the system until the user chooses. */
class ThemeState {
  readonly #systemIsDark = new MediaQuery("prefers-color-scheme: dark");
  #chosen = $state(localStorage.getItem(STORAGE_KEY));

  get current(): Theme {
    return (this.#chosen === null ? this.#systemIsDark.current : this.#chosen === "dark") ? "dark" : "light";
  }

  toggle(): void {
    this.#chosen = this.current === "dark" ? "light" : "dark";
    localStorage.setItem(STORAGE_KEY, this.#chosen);
  }

  apply(): void {
    const { style } = document.documentElement;
    style.colorScheme = this.current;
    for (const [property, value] of themeProperties(this.current)) style.setProperty(property, value);
  }
}

export const theme = new ThemeState();
