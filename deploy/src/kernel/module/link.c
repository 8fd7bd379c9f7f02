// SPDX-License-Identifier: GPL-2.0
/*
 * Carries each access to the bench and back, through two named pipes on the host. It uses Arm's
 * semihosting calls, for which QEMU halts the guest, so the host's delays cost no guest time.
 */
#include <linux/hrtimer.h>
#include <linux/module.h>

#include "bench_pi.h"

enum { SYS_OPEN = 0x01, SYS_WRITE = 0x05, SYS_READ = 0x06 };
enum { MODE_READ = 1, MODE_WRITE = 5 };

#define CLOCK_PERIOD ms_to_ktime(20)

static DEFINE_SPINLOCK(lock);
static long requests, replies;
static struct hrtimer clock;

static long semihost(long call, long first, long second, long third)
{
	long arguments[] = { first, second, third };
	register long result asm("x0") = call;
	register long *block asm("x1") = arguments;

	asm volatile("hlt #0xf000" : "+r"(result) : "r"(block) : "memory");
	return result;
}

static long open_pipe(const char *name, long mode)
{
	return semihost(SYS_OPEN, (long)name, mode, strlen(name));
}

int ask_bench(struct access *access)
{
	guard(spinlock_irqsave)(&lock);
	access->nanos = ktime_get_ns();
	/* Both calls return how many bytes they did not transfer. */
	if (semihost(SYS_WRITE, requests, (long)access, sizeof(*access)) ||
	    semihost(SYS_READ, replies, (long)access, sizeof(*access)))
		return -EIO;
	return access->value;
}

/* Moves the world on while no program uses the hardware, as the wheels may still be turning. */
static enum hrtimer_restart tell_time(struct hrtimer *timer)
{
	ask_bench(&(struct access){ .kind = CLOCK });
	hrtimer_forward_now(timer, CLOCK_PERIOD);
	return HRTIMER_RESTART;
}

/* The parameter 'nanos' lets a shell note when it did something, by the clock of the accesses. */
static int print_nanos(char *page, const struct kernel_param *parameter)
{
	return sprintf(page, "%llu\n", ktime_get_ns());
}
static const struct kernel_param_ops nanos_ops = { .get = print_nanos };
module_param_cb(nanos, &nanos_ops, NULL, 0444);

static int __init start(void)
{
	static struct platform_driver *const drivers[] = {
		&gpio_driver, &i2c_driver, &spi_driver, &pwm_driver, &rng_driver,
	};

	requests = open_pipe("requests", MODE_WRITE);
	replies = open_pipe("replies", MODE_READ);
	if (requests < 0 || replies < 0)
		return -ENODEV;
	hrtimer_init(&clock, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	clock.function = tell_time;
	hrtimer_start(&clock, 0, HRTIMER_MODE_REL);
	return platform_register_drivers(drivers, ARRAY_SIZE(drivers));
}
module_init(start); /* There is no exit: the module lasts as long as its machine. */

MODULE_LICENSE("GPL");
MODULE_DESCRIPTION("The pins and buses of a Raspberry Pi, wired to Dispersion's bench");
