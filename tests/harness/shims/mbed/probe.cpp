// Has no main. mbed.lua calls these, and looks at the globals.
#include "mbed-trace/mbed_trace.h"
#include "mbed.h"

#define TRACE_GROUP "test"

enum { GAUGE = 0x0B << 1 };

static I2C i2c(I2C_SDA, I2C_SCL);
static DigitalOut led(LED1, 1);
static DigitalInOut alarm_wire(PA_0);
static InterruptIn button(D2, PullUp);

class Counter {
  public:
    void add() { _count++; }
    int count() const { return _count; }

  private:
    int _count = 0;
};

static Counter rises, falls;

static void add_to(Counter *counter) { counter->add(); }

extern "C" {

char reply[3];

int read_voltage() { return i2c.write(GAUGE, "\x09", 1, true) || i2c.read(GAUGE, reply, 3); }
int send(const char *bytes, int length, bool repeated) { return i2c.write(GAUGE, bytes, length, repeated); }
int receive(int length) { return i2c.read(GAUGE, reply, length); }
void set_speed(int speed_hz) { i2c.frequency(speed_hz); }
void construct(PinName sda) { I2C another(sda, I2C_SCL); }

int start(int address) {
    i2c.start();
    return i2c.write(address);
}

int put(int value) { return i2c.write(value); }
int get(int ack) { return i2c.read(ack); }
void stop() { i2c.stop(); }

// Returns how many clocks it took.
int free_bus() {
    DigitalIn sda(I2C_SDA);
    DigitalOut scl(I2C_SCL, 1);
    int count = 0;
    for (; count < 20 && !sda; count++) {
        scl = 0;
        scl = 1;
    }
    return count;
}

void toggle() { led = !led; }
int read_pin(PinName pin, bool pull_up) { return DigitalIn(pin, pull_up ? PullUp : PullNone); }

int pull_alarm(bool low) {
    alarm_wire = 0;
    if (low) alarm_wire.output();
    else alarm_wire.input();
    return alarm_wire;
}

void listen(bool to_rises, bool to_falls) {
    button.rise(to_rises ? callback(&rises, &Counter::add) : nullptr);
    button.fall(to_falls ? callback(add_to, &falls) : nullptr);
}

void read_on_fall() {
    button.fall([] { read_voltage(); });
}
void enable(bool enabled) { enabled ? button.enable_irq() : button.disable_irq(); }
void critical(bool enter) { enter ? core_util_critical_section_enter() : core_util_critical_section_exit(); }
int rise_count() { return rises.count(); }
int fall_count() { return falls.count(); }

void wait_each_way() {
    wait_us(500);
    wait_ms(2);
    wait(0.01F);
    thread_sleep_for(40);
    ThisThread::sleep_for(1s);
}

void sleep_until_ms(int time_ms) { ThisThread::sleep_until(Kernel::Clock::time_point(chrono::milliseconds(time_ms))); }

int time_two_laps_us(bool reset_between) {
    Timer timer;
    for (int lap = 0; lap < 2; lap++) {
        if (reset_between) timer.reset();
        timer.start();
        wait_us(3000);
        timer.stop();
        wait_us(50000);
    }
    return static_cast<int>(timer.elapsed_time().count());
}

void trace() {
    tr_error("too early");
    mbed_trace_init();
    tr_info("got %s", tr_array(reinterpret_cast<const uint8_t *>("\x01\xAB"), 2));
}
}
