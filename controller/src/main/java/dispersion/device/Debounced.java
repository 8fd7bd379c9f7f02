package dispersion.device;

/** A level that changes only when the readings against it lead those for it by some margin. */
final class Debounced {
  private final int margin;
  private int doubt;
  private boolean level;

  Debounced(int margin) {
    this.margin = margin;
  }

  boolean update(boolean reading) {
    doubt = reading == level ? Math.max(0, doubt - 1) : doubt + 1;
    if (doubt == margin) {
      level = reading;
      doubt = 0;
    }
    return level;
  }
}
