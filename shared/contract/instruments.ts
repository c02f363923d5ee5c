/** An instrument, as a run records it and the window lists it. */
export interface InstrumentRecord {
  /** In words, such as "RF generator". Absent where no driver knows the model. */
  kind?: string;
  model: string;
  /** Its whole answer to `*IDN?`. */
  identity: string;
  address: string;
  /** By its own word. */
  virtual: boolean;
}

export interface InstrumentState extends InstrumentRecord {
  /** It came with the virtual board, and goes with it. */
  isPartOfBoard: boolean;
  /** A procedure that asks for its kind gets this one. */
  isChosen: boolean;
  /** Why it can no longer be reached. */
  problem?: string;
}

/** One line of the SCPI console, and what came of it. */
export interface ScpiExchange {
  command: string;
  /** A binary block is described here, and given in `blockBase64`. */
  reply?: string;
  blockBase64?: string;
  /** What the error queue held afterwards. */
  errors: string[];
  /** Such as a time-out. */
  problem?: { code: string; message: string };
}
