/* SPDX-License-Identifier: GPL-2.0 */
#include <linux/platform_device.h>

/* VirtualWires.java has the same numbers, and the same layout. */
enum kind { CLOCK, PIN_READ, PIN_WRITE, PWM, I2C_WRITE, I2C_READ, SPI, RANDOM };

/* One access to the hardware. The bench sends it back with the result filled in. */
struct access {
	u64 nanos;	/* the guest's time */
	s32 value;	/* a level or a duty in millionths; in the reply, below 0 for no answer */
	u32 micros;	/* in the reply, how long the bus was busy */
	u8 kind;
	u8 unit;	/* the pin, channel or bus */
	u8 address;
	u8 length;
	u8 data[108];
};

/* Returns the reply's value. It may be called in any context. */
int ask_bench(struct access *access);

extern struct platform_driver gpio_driver, i2c_driver, spi_driver, pwm_driver, rng_driver;

#define DRIVER(bus)                                                                    \
	struct platform_driver bus##_driver = {                                        \
		.probe = bus##_probe,                                                  \
		.driver.name = "bench-" #bus,                                          \
		.driver.of_match_table =                                               \
			(const struct of_device_id[]){ { .compatible = "dispersion," #bus }, {} }, \
	}
