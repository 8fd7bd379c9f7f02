package dispersion.bench;

/** What lies at the far end of a Pi's pins and buses. */
interface Wires {
  boolean read(int pin);

  void write(int pin, boolean high);

  /** The duty is a share from 0 to 1. */
  void pwm(int channel, double duty);

  /** Returns whether a chip acknowledged. */
  boolean i2cWrite(int bus, int address, int register, byte[] values);

  /** Returns −1 if no chip acknowledged. */
  int i2cRead(int bus, int address, int register);

  byte[] spi(int bus, int select, byte[] out);
}
