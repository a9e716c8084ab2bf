export interface Question {
  title: string;
  /** What it is about, above the fields. */
  subject?: string;
  message?: string;
  /** The label of the button that agrees. */
  action: string;
  field?: { label: string; initial: string };
  /** A second answer, of several lines. */
  passage?: { label: string; initial: string };
  /** If this throws, the dialog shows why and stays open. */
  submit?(answer: string, passage: string): unknown;
}

export interface Choice {
  title: string;
  detail?: string;
  shortcut?: string;
  section?: string;
  /** Set if the choice can be ticked along with others. */
  ticked?: boolean;
  run(): unknown;
}

export interface ChoiceList {
  title: string;
  /** Asked again after each tick. */
  choices(): Choice[];
  tick?(choices: Choice[], ticked: boolean): void;
}

/** The modal dialogs: a question, and a list to search and choose from. */
class Dialogs {
  question = $state.raw<Question & { finish(agreed: boolean): void }>();
  choiceList = $state.raw<ChoiceList>();

  get isOpen(): boolean {
    return this.question !== undefined || this.choiceList !== undefined;
  }

  /** Resolves to whether the user agreed. */
  ask(question: Question): Promise<boolean> {
    this.question?.finish(false);
    return new Promise((resolve) => {
      const finish = (agreed: boolean): void => {
        if (this.question?.finish === finish) this.question = undefined;
        resolve(agreed);
      };
      this.question = { ...question, finish };
    });
  }

  choose(list: ChoiceList): void {
    this.choiceList = list;
  }
}

export const dialogs = new Dialogs();
