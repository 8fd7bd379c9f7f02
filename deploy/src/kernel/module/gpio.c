// SPDX-License-Identifier: GPL-2.0
/* A GPIO chip. An output keeps its level when its line is released, the worst case for a robot. */
#include <linux/gpio/driver.h>
#include <linux/irq.h>
#include <linux/module.h>
#include <linux/of.h>

#include "bench_pi.h"

#define PINS 54

struct bank {
	struct gpio_chip chip;
	bool wired; /* to the robot; a Pi 5 has further chips that are not */
	struct {
		bool output, level, interrupts;
	} pin[PINS];
};

static int get(struct gpio_chip *chip, unsigned int n)
{
	struct bank *bank = gpiochip_get_data(chip);
	bool before = bank->pin[n].level;

	/* The kernel's own thread reads the pin after each edge, and must find that edge. */
	if (!bank->wired || bank->pin[n].output || current->flags & PF_KTHREAD)
		return before;
	bank->pin[n].level = ask_bench(&(struct access){ .kind = PIN_READ, .unit = n }) > 0;
	/* Pi4J asks for every input's edges, and has a thread for each that they wake. */
	if (bank->pin[n].level != before && bank->pin[n].interrupts)
		generic_handle_domain_irq_safe(chip->irq.domain, n);
	return bank->pin[n].level;
}

static void set(struct gpio_chip *chip, unsigned int n, int level)
{
	struct bank *bank = gpiochip_get_data(chip);

	bank->pin[n].level = level;
	if (bank->wired)
		ask_bench(&(struct access){ .kind = PIN_WRITE, .unit = n, .value = !!level });
}

static int get_direction(struct gpio_chip *chip, unsigned int n)
{
	const struct bank *bank = gpiochip_get_data(chip);

	return bank->pin[n].output ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static int make_input(struct gpio_chip *chip, unsigned int n)
{
	struct bank *bank = gpiochip_get_data(chip);

	if (bank->pin[n].output)
		set(chip, n, 0);
	bank->pin[n].output = false;
	return 0;
}

static int make_output(struct gpio_chip *chip, unsigned int n, int level)
{
	struct bank *bank = gpiochip_get_data(chip);

	bank->pin[n].output = true;
	set(chip, n, level);
	return 0;
}

static void mask(struct irq_data *irq)
{
	struct bank *bank = gpiochip_get_data(irq_data_get_irq_chip_data(irq));

	bank->pin[irq->hwirq].interrupts = false;
	gpiochip_disable_irq(&bank->chip, irq->hwirq);
}

static void unmask(struct irq_data *irq)
{
	struct bank *bank = gpiochip_get_data(irq_data_get_irq_chip_data(irq));

	gpiochip_enable_irq(&bank->chip, irq->hwirq);
	bank->pin[irq->hwirq].interrupts = true;
}

static const struct irq_chip edges = {
	.name = "bench-gpio",
	.irq_mask = mask,
	.irq_unmask = unmask,
	.flags = IRQCHIP_IMMUTABLE,
	GPIOCHIP_IRQ_RESOURCE_HELPERS,
};

static int gpio_probe(struct platform_device *device)
{
	struct bank *bank = devm_kzalloc(&device->dev, sizeof(*bank), GFP_KERNEL);

	if (!bank)
		return -ENOMEM;
	bank->wired = of_property_read_bool(device->dev.of_node, "wired");
	bank->chip = (struct gpio_chip){
		.parent = &device->dev,
		.owner = THIS_MODULE,
		.base = -1,
		.ngpio = PINS,
		.get = get,
		.set = set,
		.get_direction = get_direction,
		.direction_input = make_input,
		.direction_output = make_output,
		.irq.handler = handle_simple_irq,
	};
	of_property_read_string(device->dev.of_node, "label", &bank->chip.label);
	gpio_irq_chip_set_chip(&bank->chip.irq, &edges);
	return devm_gpiochip_add_data(&device->dev, &bank->chip, bank);
}
DRIVER(gpio);
