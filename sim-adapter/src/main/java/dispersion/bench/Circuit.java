package dispersion.bench;

import dispersion.kit.Kit;
import dispersion.track.Point;
import java.util.BitSet;
import java.util.Optional;
import java.util.Random;

/** One robot's chips, wired as its kit says, between the Pi's pins and the world. */
final class Circuit implements Wires {
  /** At 100 kHz and 1 MHz. */
  private static final int I2C_MICROS_PER_BYTE = 90;

  private static final int SPI_MICROS_PER_BYTE = 8;
  private static final int SERVO_TOLERANCE_MICROS = 100;
  private static final long SLOW_SONAR_MICROS = 400_000;

  private final Kit kit;
  private final Chassis chassis;
  private final Surface surface;
  private final VirtualTime time;
  private final double glitches;
  private final Random random;

  private final Pca9685Chip pca9685 = new Pca9685Chip();
  private final Optional<AdcChip> adc;
  private final BitSet levels = new BitSet();
  private final double[] duties = new double[2];

  final EchoModel echoes;
  final SonarChip sonar;
  final ReaderField field;
  final Mfrc522Chip reader;
  volatile boolean buttonDown;

  /** Runs before each read of a line sensor, and may hang or throw as a failing kernel would. */
  Runnable beforeLineRead = () -> {};

  Circuit(Kit kit, Chassis chassis, Bench bench, VirtualTime time, long seed) {
    this.kit = kit;
    this.chassis = chassis;
    this.time = time;
    surface = bench.surface();
    glitches = bench.noise().sensorGlitches();
    random = new Random(seed);
    adc = kit.battery().map(battery -> new AdcChip(battery, chassis, new Random(~seed)));
    echoes = new EchoModel(bench, chassis, new Random(random.nextLong()));
    sonar =
        new SonarChip(
            time, () -> isHeadStraight() ? echoes.echoMetres() : Double.POSITIVE_INFINITY);
    if (bench.noise().rough() && random.nextBoolean()) {
      sonar.timeoutMicros = () -> random.nextLong(SLOW_SONAR_MICROS, 3 * SLOW_SONAR_MICROS / 2);
    }
    field =
        new ReaderField(
            time, this::tagUnderReader, bench.noise().tagFailures(), new Random(random.nextLong()));
    reader = new Mfrc522Chip(time, field);
  }

  /** A head on servos may point anywhere until each of them gets its pulse. */
  private boolean isHeadStraight() {
    return !(kit.motors() instanceof Kit.Pca9685 chip)
        || chip.servos().stream()
            .allMatch(
                servo ->
                    Math.abs(pca9685.pulseMicros(servo.channel()) - servo.pulseMicros())
                        < SERVO_TOLERANCE_MICROS);
  }

  private Optional<NtagChip> tagUnderReader() {
    time.catchUp();
    return surface.tagUnder(chassis.pose().ahead(kit.reader().aheadMetres()));
  }

  boolean isLampOn() {
    return levels.get(kit.lamp().pin());
  }

  @Override
  public boolean read(int pin) {
    if (pin == kit.sonar().echoPin()) {
      return sonar.echo();
    }
    int sensor = kit.line().pins().indexOf(pin);
    return sensor >= 0
        ? isOverTape(sensor) == kit.line().darkIsHigh()
        : pin == kit.buttonPin() && !buttonDown;
  }

  private boolean isOverTape(int sensor) {
    beforeLineRead.run();
    time.catchUp();
    Pose pose = chassis.pose();
    Point leftward =
        Point.polar((1 - sensor) * kit.line().spacingMetres(), pose.radians() + Math.PI / 2);
    return surface.isDark(pose.ahead(kit.line().aheadMetres()).plus(leftward))
        ^ (random.nextDouble() < glitches);
  }

  @Override
  public void write(int pin, boolean high) {
    levels.set(pin, high);
    if (pin == kit.sonar().triggerPin()) {
      sonar.trigger(high);
    } else if (pin != kit.lamp().pin()) {
      powerWheels();
    }
  }

  @Override
  public void pwm(int channel, double duty) {
    duties[channel] = duty;
    powerWheels();
  }

  @Override
  public boolean i2cWrite(int bus, int address, int register, byte[] values) {
    time.sleepMicros((2L + values.length) * I2C_MICROS_PER_BYTE);
    if (isPca9685(bus, address)) {
      pca9685.write(register, values);
      powerWheels();
    }
    return isPca9685(bus, address);
  }

  @Override
  public int i2cRead(int bus, int address, int register) {
    return isPca9685(bus, address) ? pca9685.read(register) : -1;
  }

  @Override
  public boolean i2cSend(int bus, int address, int value) {
    time.sleepMicros(2L * I2C_MICROS_PER_BYTE);
    adcAt(bus, address).ifPresent(chip -> chip.write(value));
    return adcAt(bus, address).isPresent();
  }

  @Override
  public byte[] i2cReceive(int bus, int address, int length) {
    time.sleepMicros((1L + length) * I2C_MICROS_PER_BYTE);
    return adcAt(bus, address).map(chip -> chip.read(length)).orElse(new byte[0]);
  }

  private Optional<AdcChip> adcAt(int bus, int address) {
    return adc.filter(chip -> chip.isAt(bus, address));
  }

  private boolean isPca9685(int bus, int address) {
    return kit.motors() instanceof Kit.Pca9685 chip
        && chip.bus() == bus
        && chip.address() == address;
  }

  @Override
  public byte[] spi(int bus, int select, byte[] out) {
    time.sleepMicros((long) out.length * SPI_MICROS_PER_BYTE);
    return bus == kit.reader().bus() && select == kit.reader().select()
        ? reader.transfer(out)
        : new byte[out.length];
  }

  private void powerWheels() {
    time.catchUp();
    chassis.power(power(true), power(false));
  }

  /** The mean power of the left motors, or of the right. */
  double power(boolean left) {
    if (kit.motors() instanceof Kit.Tb6612 chip) {
      return left
          ? tb6612(chip, chip.leftPwmPin(), chip.left())
          : tb6612(chip, chip.rightPwmPin(), chip.right());
    }
    Kit.Pca9685 chip = (Kit.Pca9685) kit.motors();
    return pca9685.power(left ? chip.left() : chip.right());
  }

  /** The TB6612FNG's truth table: equal inputs, or standby, drive nothing. */
  private double tb6612(Kit.Tb6612 chip, int pwmPin, Kit.Bridge bridge) {
    int direction = Boolean.compare(levels.get(bridge.forward()), levels.get(bridge.reverse()));
    return levels.get(chip.standbyPin()) ? direction * duties[Kit.Tb6612.channel(pwmPin)] : 0;
  }
}
