/* Firmware for `dispersion-robot run --serial PORT`. docs/own-robot.md has the rules.
 * Its robot is simulated on track.txt. For a real one, replace the lines marked MOTORS and SENSORS.
 *   avr-gcc -mmcu=atmega328p -Os firmware.c    for an Arduino Uno
 *   cc firmware.c                              for this computer; it prints the port to use */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef __AVR__
#include <avr/interrupt.h>
static volatile char ring[64]; /* Bytes that come while we answer. */
static volatile uint8_t head, tail;
ISR(USART_RX_vect) { ring[head++ % sizeof ring] = UDR0; }
static void board_start(void) {
  UCSR0A = 1 << U2X0, UBRR0 = 16; /* 115200 baud at 16 MHz */
  UCSR0B = 1 << RXEN0 | 1 << TXEN0 | 1 << RXCIE0;
  TCCR1B = 1 << CS12 | 1 << CS10; /* 15625 counts a second */
  sei();
}
static uint16_t board_ticks(void) { return TCNT1; }
static int board_read(void) { return tail == head ? -1 : (uint8_t)ring[tail++ % sizeof ring]; }
static void board_write(char byte) { loop_until_bit_is_set(UCSR0A, UDRE0); UDR0 = byte; }
#else
#include <poll.h>
#include <pty.h>
#include <time.h>
#include <unistd.h>
static int wire, far_end;
static void board_start(void) {
  struct termios raw = {0};
  cfmakeraw(&raw);
  if (openpty(&wire, &far_end, NULL, &raw, NULL)) exit(EXIT_FAILURE);
  dprintf(STDOUT_FILENO, "%s\n", ttyname(far_end));
}
static uint16_t board_ticks(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (uint16_t)(now.tv_sec * 15625 + now.tv_nsec / 64000);
}
static int board_read(void) {
  uint8_t byte;
  return poll(&(struct pollfd){wire, POLLIN, 0}, 1, 5) > 0 && read(wire, &byte, 1) > 0 ? byte : -1;
}
static void board_write(char byte) { if (write(wire, &byte, 1) < 0) exit(EXIT_FAILURE); }
#endif

enum { TICKS_A_SECOND = 15625, RUN_TICKS = TICKS_A_SECOND / 2, NONE = -1 };
#ifndef MOVE_TICKS
#define MOVE_TICKS TICKS_A_SECOND
#endif

/* The simulated track: for each junction's ports, the junction beyond and the port there. */
static const struct { const char *name; uint8_t degree, beyond[3][2]; } track[] = {
    {"dock", 1, {{1, 0}}},          {"hall", 3, {{0, 0}, {2, 0}, {3, 0}}},
    {"door", 3, {{1, 1}, {4, 1}, {5, 0}}}, {"shelf", 2, {{1, 2}, {4, 0}}},
    {"window", 2, {{3, 1}, {2, 1}}},       {"desk", 1, {{2, 2}}}};

static uint8_t junction;          /* SENSORS: find out where the robot stands. */
static int entry = NONE;          /* The port by which it came in. */
static int port = NONE;           /* Set while a move is unfinished. */
static unsigned order;            /* The number of the last GO. */
static uint16_t driven, may_drive; /* In ticks. */
static uint8_t greeted, no_such_port;

static uint8_t crc8(const char *text) {
  uint8_t crc = 0;
  while (*text) {
    crc ^= (uint8_t)*text++;
    for (int bit = 0; bit < 8; bit++) crc = (uint8_t)(crc << 1 ^ (crc & 0x80 ? 0x07 : 0));
  }
  return crc;
}

static void say(const char *text) {
  char end[5];
  sprintf(end, "*%02X\n", crc8(text));
  for (const char *at = text; *at; at++) board_write(*at);
  for (const char *at = end; *at; at++) board_write(*at);
}

static void say_status(void) {
  char text[48], came_by[12] = "-";
  if (entry != NONE) sprintf(came_by, "%d", entry);
  if (no_such_port) strcpy(text, "FAULT no such port");
  else if (port != NONE) sprintf(text, "MOVING %u %u", order, (unsigned)(100UL * driven / MOVE_TICKS));
  else sprintf(text, "AT %u %d %s %s", order, track[junction].degree, came_by, track[junction].name);
  say(text);
}

static void hear(char *line) {
  char *star = strrchr(line, '*');
  unsigned number, way;
  if (!star || strlen(star) != 3) return;
  *star = 0;
  if (strtoul(star + 1, NULL, 16) != crc8(line)) return;

  if (!strncmp(line, "HELLO ", 6)) {
    /* A simulated robot is back at its junction. A real one may have to report a fault. */
    greeted = 1, order = 0, port = NONE, may_drive = 0, no_such_port = 0;
    say("HELLO 1");
  } else if (!greeted) {
    say("BOOT");
  } else if (sscanf(line, "GO %u %u", &number, &way) == 2) {
    if (number != order && port == NONE) {
      order = number, driven = 0, may_drive = 0;
      no_such_port = way >= track[junction].degree;
      port = no_such_port ? NONE : (int)way;
    }
    say_status();
  } else if (!strcmp(line, "RUN") || !strcmp(line, "HOLD")) {
    may_drive = line[0] == 'R' ? RUN_TICKS : 0;
    say_status();
  } else if (!strcmp(line, "WHERE")) {
    say_status();
    say("BATTERY 7400"); /* SENSORS: millivolts, and " LOW" if it must not drive again. */
  }
}

/* One step of the control loop. It must never block. */
static void drive(uint16_t elapsed) {
  may_drive = may_drive > elapsed ? may_drive - elapsed : 0;
  if (port == NONE || !may_drive) return; /* MOTORS: off. */
  driven += elapsed;                      /* MOTORS: steer along the edge of that port. */
  if (driven >= MOVE_TICKS) {
    /* MOTORS: park out of the way. SENSORS: read the junction and the entry port. */
    entry = track[junction].beyond[port][1];
    junction = track[junction].beyond[port][0];
    port = NONE;
  }
}

int main(void) {
  char line[24];
  uint8_t length = 0;
  board_start();
  for (uint16_t last = board_ticks(), now;; last = now) {
    int byte = board_read();
    now = board_ticks();
    drive((uint16_t)(now - last));
    if (byte == '\n') {
      if (length < sizeof line) line[length] = 0, hear(line);
      length = 0;
    } else if (byte >= 0 && length < sizeof line) {
      line[length++] = (char)byte;
    }
  }
}
