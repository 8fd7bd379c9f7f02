package dispersion.device;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.ArgumentMatchers.anyInt;
import static org.mockito.Mockito.clearInvocations;
import static org.mockito.Mockito.inOrder;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;

import com.pi4j.io.gpio.digital.DigitalOutput;
import com.pi4j.io.gpio.digital.DigitalState;
import com.pi4j.io.i2c.I2C;
import com.pi4j.io.pwm.Pwm;
import dispersion.kit.Kit;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mockito.InOrder;

/** The bytes and levels here come from the chips' documentation, and not from the bench. */
class MotorsTest {
  private final I2C i2c = mock(I2C.class);

  private Motors pca9685(int hertz, int prescale) {
    when(i2c.readRegister(0xFE)).thenReturn(prescale);
    Kit.Pca9685 wiring =
        new Kit.Pca9685(
            1, 0x40, hertz, List.of(new Kit.Bridge(1, 0)), List.of(new Kit.Bridge(7, 6)));
    return new Pca9685Motors(i2c, wiring, new FakeTime());
  }

  private void assertWrites(InOrder order, int register, String hex) {
    byte[] bytes = HexFormat.of().parseHex(hex);
    order.verify(i2c).writeRegister(register, bytes, 0, bytes.length);
  }

  /** The chip's power-on prescaler, 1E, is its 200 Hz. */
  @ParameterizedTest
  @CsvSource({"200, 1e", "50, 79", "1526, 03"})
  void pca9685IsCutAndPutToSleepBeforeItsPrescalerIsSet(int hertz, String prescale) {
    pca9685(hertz, Integer.parseInt(prescale, 16));

    InOrder order = inOrder(i2c);
    assertWrites(order, 0xFD, "10");
    assertWrites(order, 0x00, "10");
    assertWrites(order, 0xFE, prescale);
    assertWrites(order, 0x00, "20");
  }

  @Test
  void pca9685DropsOneDirectionBeforeItRaisesTheOther() {
    Motors motors = pca9685(50, 0x79);

    motors.drive(0.5, 1);
    motors.drive(-0.2, 1);

    InOrder order = inOrder(i2c);
    assertWrites(order, 0x0A, "00000008");
    assertWrites(order, 0x22, "0000ff0f");
    assertWrites(order, 0x0A, "00000010");
    assertWrites(order, 0x06, "00003303");
    order.verifyNoMoreInteractions();
  }

  @Test
  void aSilentPca9685IsNamedByItsAddress() {
    when(i2c.writeRegister(anyInt(), any(byte[].class), anyInt(), anyInt())).thenReturn(-1);

    assertThatThrownBy(() -> pca9685(50, 0x79)).hasMessageContaining("0x40 does not answer");
  }

  @Test
  void tb6612FollowsItsTruthTableAndStopsByStandbyFirst() {
    Pwm pwm = mock(Pwm.class);
    DigitalOutput in1 = mock(DigitalOutput.class);
    DigitalOutput in2 = mock(DigitalOutput.class);
    DigitalOutput standby = mock(DigitalOutput.class);
    Tb6612Motors.Side other =
        new Tb6612Motors.Side(
            mock(Pwm.class), mock(DigitalOutput.class), mock(DigitalOutput.class));
    Motors motors = new Tb6612Motors(new Tb6612Motors.Side(pwm, in1, in2), other, standby);
    clearInvocations(pwm, in1, in2, standby);

    motors.drive(-0.4, 0);
    motors.stop();

    InOrder order = inOrder(pwm, in1, in2, standby);
    order.verify(in1).state(DigitalState.LOW);
    order.verify(in2).state(DigitalState.HIGH);
    order.verify(pwm).on(40, 20_000);
    order.verify(standby).state(DigitalState.HIGH);
    order.verify(standby).state(DigitalState.LOW);
    order.verify(pwm).on(0, 20_000);
  }
}
