import { mount } from "svelte";
import "./base.css";
import App from "./shell/App.svelte";

mount(App, { target: document.body });
