<script lang="ts">
  import { onMount, untrack } from "svelte";
  import { type Problem, toProblem } from "../../core/analysis/errors.ts";
  import type { Question } from "../state/dialogs.svelte.ts";
  import ProblemBox from "../views/ProblemBox.svelte";

  const props: { question: Question & { finish(agreed: boolean): void } } = $props();
  const question = untrack(() => props.question);
  let dialog: HTMLDialogElement;
  let answer = $state(question.field?.initial ?? "");
  let passage = $state(question.passage?.initial ?? "");
  let isSending = $state(false);
  let problem = $state<Problem>();

  function finish(agreed: boolean): void {
    // Closing it first gives the focus back to where it was.
    dialog.close();
    question.finish(agreed);
  }

  async function onsubmit(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    if (isSending) return;
    isSending = true;
    try {
      await question.submit?.(answer.trim(), passage.trim());
      finish(true);
    } catch (error) {
      problem = toProblem(error);
    } finally {
      isSending = false;
    }
  }

  onMount(() => {
    dialog.showModal();
    const first = dialog.querySelector("textarea") ?? dialog.querySelector("input");
    first?.focus();
    first?.select();
  });
</script>

<dialog bind:this={dialog} aria-labelledby="question-title" oncancel={() => finish(false)}>
  <form {onsubmit}>
    <h2 id="question-title">{question.title}</h2>
    {#if question.subject}<p>{question.subject}</p>{/if}
    {#if question.passage}<label>
        {question.passage.label}<textarea rows="3" bind:value={passage}></textarea>
      </label>{/if}
    {#if question.field}<label>
        {question.field.label}<input bind:value={answer} spellcheck="false" />
      </label>{/if}
    {#if question.message}<p class="muted">{question.message}</p>{/if}
    {#if problem}<ProblemBox {problem} />{/if}
    <div class="row">
      <span class="grow"></span>
      <button type="button" class="button" onclick={() => finish(false)}>Cancel</button>
      <button
        class="button primary"
        disabled={(question.field && answer.trim() === "") || (question.passage && passage.trim() === "")}
      >
        {question.action}
      </button>
    </div>
  </form>
</dialog>

<style>
  dialog {
    width: 440px;
  }
  form {
    display: grid;
    gap: 12px;
    padding: 16px;
    overflow-wrap: anywhere;
  }
  h2 {
    font-size: 14px;
  }
  textarea {
    padding: 4px 8px;
    border: 1px solid var(--line);
    border-radius: 4px;
    background: var(--surface);
    color: inherit;
    font: inherit;
    resize: vertical;
  }
  label {
    display: grid;
    gap: 4px;
  }
</style>
