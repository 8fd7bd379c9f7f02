package dispersion.bench;

import com.pi4j.io.gpio.digital.DigitalInput;
import com.pi4j.io.gpio.digital.DigitalInputBase;
import com.pi4j.io.gpio.digital.DigitalInputConfig;
import com.pi4j.io.gpio.digital.DigitalInputProvider;
import com.pi4j.io.gpio.digital.DigitalInputProviderBase;
import com.pi4j.io.gpio.digital.DigitalOutput;
import com.pi4j.io.gpio.digital.DigitalOutputBase;
import com.pi4j.io.gpio.digital.DigitalOutputConfig;
import com.pi4j.io.gpio.digital.DigitalOutputProvider;
import com.pi4j.io.gpio.digital.DigitalOutputProviderBase;
import com.pi4j.io.gpio.digital.DigitalState;
import com.pi4j.io.pwm.Pwm;
import com.pi4j.io.pwm.PwmBase;
import com.pi4j.io.pwm.PwmConfig;
import com.pi4j.io.pwm.PwmProvider;
import com.pi4j.io.pwm.PwmProviderBase;

/** Pi4J providers of pins and PWM that end on {@link Wires}. They share the real base classes. */
final class PinProviders {
  private PinProviders() {}

  static DigitalInputProvider inputs(Wires wires) {
    return new DigitalInputProviderBase("bench-input") {
      @Override
      public DigitalInput create(DigitalInputConfig config) {
        int pin = config.address();
        DigitalInput input =
            new DigitalInputBase(this, config) {
              @Override
              public DigitalState state() {
                return DigitalState.getState(wires.read(pin));
              }
            };
        context.registry().add(input);
        return input;
      }
    };
  }

  static DigitalOutputProvider outputs(Wires wires) {
    return new DigitalOutputProviderBase("bench-output") {
      @Override
      public DigitalOutput create(DigitalOutputConfig config) {
        int pin = config.address();
        DigitalOutput output =
            new DigitalOutputBase(this, config) {
              @Override
              public DigitalOutput state(DigitalState level) {
                wires.write(pin, level.isHigh());
                return super.state(level);
              }
            };
        context.registry().add(output);
        return output;
      }
    };
  }

  static PwmProvider pwm(Wires wires) {
    return new PwmProviderBase("bench-pwm") {
      @Override
      public Pwm create(PwmConfig config) {
        int channel = config.address();
        Pwm pwm =
            new PwmBase(this, config) {
              @Override
              public Pwm on() {
                onState = frequency > 0;
                wires.pwm(channel, onState ? dutyCycle / 100.0 : 0);
                return this;
              }

              @Override
              public Pwm off() {
                onState = false;
                wires.pwm(channel, 0);
                return this;
              }
            };
        context.registry().add(pwm);
        return pwm;
      }
    };
  }
}
