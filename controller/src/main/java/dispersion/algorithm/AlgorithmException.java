package dispersion.algorithm;

/** A robot cannot go on: dispersion is impossible, or its program broke a rule of the model. */
public final class AlgorithmException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public AlgorithmException(String message) {
    super(message);
  }
}
