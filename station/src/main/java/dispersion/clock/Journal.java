package dispersion.clock;

import dispersion.proto.Entry;

/** Takes the entries of a run, in order, on the clock's thread. */
public interface Journal {
  void append(Entry entry);

  /** Returns once all entries so far would survive a power cut. Robots act only after that. */
  default void sync() {}

  /** A journal that writes to both. */
  default Journal and(Journal other) {
    Journal first = this;
    return new Journal() {
      @Override
      public void append(Entry entry) {
        first.append(entry);
        other.append(entry);
      }

      @Override
      public void sync() {
        first.sync();
        other.sync();
      }
    };
  }
}
