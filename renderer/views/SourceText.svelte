<script lang="ts">
  import { Copy } from "@lucide/svelte";
  import { copyText } from "./clipboard.ts";
  import IconButton from "./IconButton.svelte";

  const { title, text }: { title: string; text: string } = $props();
</script>

<section>
  <div class="row">
    <h3 class="grow">{title}</h3>
    <IconButton label="Copy: {title}" icon={Copy} action={() => copyText(text)} />
  </div>
  <pre>{text}</pre>
</section>

<style>
  pre {
    padding: 7px 10px;
    border-radius: 4px;
    background: var(--panel);
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }
</style>
