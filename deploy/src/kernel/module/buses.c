// SPDX-License-Identifier: GPL-2.0
/* I2C, SPI, PWM and the random number generator. The board's device tree numbers the buses. */
#include <linux/delay.h>
#include <linux/hw_random.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/pwm.h>
#include <linux/spi/spi.h>

#include "bench_pi.h"

#define PWM_CHANNELS 4

/* Sends and receives the access's length in bytes, and sleeps for as long as the wire is busy. */
static int transfer(struct access *access, const void *out, void *in, size_t length)
{
	int result;

	if (length > sizeof(access->data))
		return -EMSGSIZE;
	access->length = length;
	memcpy(access->data, out, length);
	result = ask_bench(access);
	usleep_range(access->micros, access->micros);
	if (result < 0)
		return -EREMOTEIO;
	if (in)
		memcpy(in, access->data, length);
	return 0;
}

static int i2c_transfer_all(struct i2c_adapter *bus, struct i2c_msg *messages, int count)
{
	for (struct i2c_msg *message = messages; message < messages + count; message++) {
		bool reads = message->flags & I2C_M_RD;
		struct access access = {
			.kind = reads ? I2C_READ : I2C_WRITE, .unit = bus->nr, .address = message->addr,
		};
		int error = transfer(&access, message->buf, reads ? message->buf : NULL, message->len);

		if (error)
			return error;
	}
	return count;
}

static u32 i2c_functions(struct i2c_adapter *bus)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static int i2c_probe(struct platform_device *device)
{
	static const struct i2c_algorithm algorithm = {
		.master_xfer = i2c_transfer_all, .functionality = i2c_functions,
	};
	struct i2c_adapter *bus = devm_kzalloc(&device->dev, sizeof(*bus), GFP_KERNEL);

	if (!bus)
		return -ENOMEM;
	strscpy(bus->name, dev_name(&device->dev));
	bus->owner = THIS_MODULE;
	bus->algo = &algorithm;
	bus->dev.parent = &device->dev;
	bus->dev.of_node = device->dev.of_node;
	return devm_i2c_add_adapter(&device->dev, bus);
}
DRIVER(i2c);

static int spi_transfer_one(struct spi_controller *bus, struct spi_device *chip,
			    struct spi_transfer *bytes)
{
	struct access access = {
		.kind = SPI, .unit = bus->bus_num, .address = spi_get_chipselect(chip, 0),
	};

	return transfer(&access, bytes->tx_buf, bytes->rx_buf, bytes->len);
}

static int spi_probe(struct platform_device *device)
{
	struct spi_controller *bus = devm_spi_alloc_host(&device->dev, 0);

	if (!bus)
		return -ENOMEM;
	bus->dev.of_node = device->dev.of_node;
	bus->mode_bits = SPI_CPOL | SPI_CPHA | SPI_CS_HIGH | SPI_NO_CS;
	bus->bits_per_word_mask = SPI_BPW_MASK(8);
	bus->flags = SPI_CONTROLLER_MUST_TX;
	bus->transfer_one = spi_transfer_one;
	return devm_spi_register_controller(&device->dev, bus);
}
DRIVER(spi);

static int pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm, const struct pwm_state *state)
{
	int duty = state->enabled ? pwm_get_relative_duty_cycle(state, 1000000) : 0;

	if (of_property_read_bool(pwmchip_parent(chip)->of_node, "wired"))
		ask_bench(&(struct access){ .kind = PWM, .unit = pwm->hwpwm, .value = duty });
	return 0;
}

static int pwm_probe(struct platform_device *device)
{
	static const struct pwm_ops operations = { .apply = pwm_apply };
	struct pwm_chip *chip = devm_pwmchip_alloc(&device->dev, PWM_CHANNELS, 0);

	if (IS_ERR(chip))
		return PTR_ERR(chip);
	chip->ops = &operations;
	return devm_pwmchip_add(&device->dev, chip);
}
DRIVER(pwm);

/* One byte at a time and none for the kernel's own pool, so that the bench knows each coin. */
static int rng_read(struct hwrng *rng, void *data, size_t most, bool wait)
{
	if (current->flags & PF_KTHREAD)
		return 0;
	*(u8 *)data = ask_bench(&(struct access){ .kind = RANDOM });
	return 1;
}

static int rng_probe(struct platform_device *device)
{
	static struct hwrng rng = { .name = "bench", .read = rng_read };

	return devm_hwrng_register(&device->dev, &rng);
}
DRIVER(rng);
