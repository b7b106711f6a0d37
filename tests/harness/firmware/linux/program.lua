-- Expected errno values and limits are those of the kernel's i2c-dev and its documentation.
local Sandbox = require "sandbox"
local expect = require "expect"
local rigs = require "rigs"

local PYTHON = "/usr/bin/python3"

describe("a Linux program as firmware", function()
  local box = Sandbox.for_each_test()
  local rig, _, cell

  before_each(function() rig, _, cell = rigs.lc709205f("1s", { soc_pct = 60 }) end)

  local function python(source, settings)
    settings = settings or {}
    settings.args = { "-c", [[
import errno, fcntl, os, smbus2, time
bus = smbus2.SMBus(1)
bus.pec = 1
def attempt(call, *arguments):
    try: print("got", call(*arguments))
    except OSError as e: print("got", errno.errorcode[e.errno])
]] .. source }
    return rig:firmware(PYTHON, settings)
  end

  it("sleeps in virtual time while the scenario moves the cell", function()
    local fw = python [[
bus.write_word_data(11, 0x0B, 0x2D2D)
bus.write_word_data(11, 0x15, 1)
start = time.monotonic()
while True:
    time.sleep(3600)
    print(round(time.monotonic() - start), bus.read_word_data(11, 9))]]
    for hour, voltage_mv in ipairs { 3778, 3500 } do
      cell:force { voltage_mv = voltage_mv }
      assert.same({ tostring(3600 * hour), tostring(voltage_mv) }, { fw:wait_for("(%d+) (%d+)", "61min") })
    end
  end)

  it("keeps threads, children and each kind of timed wait in order", function()
    local fw = python [[
import asyncio, select, subprocess, threading
start = time.time()
def after(wait):
    wait()
    sum(range(200000))
    print("at", round(time.time() - start))
for wait in [lambda: threading.Event().wait(50), lambda: select.select([], [], [], 40), lambda: time.sleep(10),
             lambda: subprocess.run(["sleep", "30"]), lambda: asyncio.run(asyncio.sleep(20)),
             lambda: select.poll().poll(60000)]:
    threading.Thread(target=after, args=[wait]).start()]]
    assert.equal(0, fw:wait_exit "2min")
    assert.equal("at 10\nat 20\nat 30\nat 40\nat 50\nat 60\n", fw:output())
  end)

  it("waits for orphans and for a full pipe, and times a condition variable rightly", function()
    box:write("a.cc", [[
      #include <condition_variable>
      #include <cstdio>
      #include <thread>
      using namespace std::chrono_literals;
      int main() {
        std::mutex m; std::condition_variable c; std::unique_lock<std::mutex> l(m);
        std::thread t([&] { std::this_thread::sleep_for(15s); c.notify_one(); });
        for (int i = 0; i < 2; i++) puts(c.wait_for(l, 10s) == std::cv_status::timeout ? "late" : "told");
        t.join();
      }]])
    box:succeed "c++ -o a a.cc -pthread"
    local fw = rig:firmware("sh", { args = { "-c",
      '(python3 -c "print(1)" &); sleep 1000 & head -c 1000000 /dev/zero | tr "\\0" "\\n" ; sleep 1; "$0"',
        box:path "a" } })
    fw:wait_exit "20s"
    assert.equal("1 late told ", (fw:output():gsub("^%s+", ""):gsub("%s+", " ")))
  end)

  it("gets the kernel's errno for each fault", function()
    local fw = python "while True:\n  time.sleep(10)\n  attempt(bus.read_word_data, 11, 0x15)"
    for _, case in ipairs {
      { "nack_address", "ENXIO" }, { "nack_data", "EIO" }, { "bad_crc", "EBADMSG" }, { "arbitration_lost", "EAGAIN" },
      { "stretch", "2", "900ms" }, { "stretch", "ETIMEDOUT", "2s" }, { "stuck_sda", "EBUSY", "2s" },
    } do
      rig:inject { kind = case[1], duration = case[3], times = 1 }
      assert.equal(case[2], fw:wait_for("got (.*)", "15s"))
    end
  end)

  it("can set the adapter's time-out and retries", function()
    rig:inject { kind = "arbitration_lost", times = 2 }
    rig:inject { kind = "stretch", register = "apa", duration = "30ms" }
    local fw = python [[
fcntl.ioctl(bus.fd, 0x0701, 2)
fcntl.ioctl(bus.fd, 0x0702, 2)
attempt(bus.read_word_data, 11, 0x15)
attempt(bus.read_word_data, 11, 0x0B)]]
    fw:wait_exit "1s"
    assert.equal("got 2\ngot ETIMEDOUT\n", fw:output())
  end)

  it("meets the kernel's limits", function()
    rig:chip("bq35100", { cell = rig:cell { chemistry = "li-socl2" } }):pin("GE"):set(1)
    rig:run "1s"
    local fw = python [[
read = smbus2.i2c_msg.read
attempt(fcntl.ioctl, bus.fd, 0x0703, 0x80)
attempt(bus.i2c_rdwr, *[read(0x55, 1) for _ in range(42)])
attempt(bus.i2c_rdwr, *[read(0x55, 1) for _ in range(43)])
attempt(bus.i2c_rdwr, read(0x55, 8193))
attempt(bus.i2c_rdwr, smbus2.i2c_msg(addr=0x55, flags=0x0401, len=33, buf=None))
attempt(fcntl.ioctl, bus.fd, 0x07FF, 0)
attempt(os.lseek, bus.fd, 0, 0)
fcntl.ioctl(bus.fd, 0x0703, 0x55)
attempt(lambda: len(os.read(os.dup(bus.fd), 9000)))
attempt(os.write, os.open("/dev/i2c-1", os.O_RDONLY), b"a")
attempt(lambda: hex(bus.funcs))
fcntl.ioctl(bus.fd, 0x0704, 1)
attempt(os.read, bus.fd, 1)]]
    for _, rule in ipairs { "wrong_mode", "not_gauging" } do rig:allow_violation("bq35100." .. rule) end
    fw:wait_exit "5s"
    assert.equal("EINVAL None EINVAL EINVAL EFAULT ENOTTY ESPIPE 8192 EBADF 0xfff8009 ENOTSUP ",
      (fw:output():gsub("got (%S+)\n", "%1 ")))
  end)

  it("sends each SMBus transaction as the specification has it", function()
    rig:chip("bq35100", { cell = rig:cell { chemistry = "li-socl2" }, flash = { cell_design_capacity = 0x4102 } })
      :pin("GE"):set(1)
    rig:run "1s"
    local fw = python [[
bus.pec = 0
attempt(bus.write_quick, 0x55)
attempt(bus.write_byte, 0x55, 0x3C)
attempt(bus.read_byte, 0x55)
attempt(bus.read_byte_data, 0x55, 0x3D)
attempt(bus.read_i2c_block_data, 0x55, 0x3C, 2)
attempt(lambda: bus.read_block_data(0x55, 0x3C)[:1])
attempt(bus.read_block_data, 0x55, 0x3D)
attempt(bus.write_i2c_block_data, 0x55, 0x3E, [1, 0])
attempt(bus.process_call, 0x55, 0x3E, 1)
attempt(bus.write_block_data, 0x55, 0x40, [7, 8])]]
    fw:wait_exit "5s"
    assert.equal("None None 2 65 [2, 65] [65] EPROTO None 256 None ", (fw:output():gsub("got (.-)\n", "%1 ")))
    local transfers = rig:transfers()
    assert.same({ 0x40, 2, 7, 8 }, transfers[#transfers].written)
  end)

  -- On two idle cores, most of these go through the mailbox.
  it("gives each of several threads and children its own replies, in a long run of reads", function()
    box:write("a.c", [[
      #include <errno.h>
      #include <fcntl.h>
      #include <linux/i2c-dev.h>
      #include <linux/i2c.h>
      #include <pthread.h>
      #include <stdio.h>
      #include <sys/ioctl.h>
      #include <sys/wait.h>
      #include <unistd.h>
      static int fd;
      static int ask(unsigned char code, void *reply) {
        struct i2c_msg messages[] = {{0x0B, 0, 1, &code}, {0x0B, I2C_M_RD, 3, reply}};
        return ioctl(fd, I2C_RDWR, &(struct i2c_rdwr_ioctl_data){messages, 2});
      }
      static void *poll_register(void *of_mode) { /* or of the thermistor's B, 0x0D34 */
        unsigned char reply[3];
        int good = 0;
        for (int i = 0; i < 500; i++) good += ask(of_mode ? 0x15 : 0x06, reply) == 2 && *reply == (of_mode ? 2 : 0x34);
        dprintf(1, "%d good, %s\n", good, ask(0x15, "read-only") < 0 && errno == EFAULT ? "EFAULT" : "no error");
        return NULL;
      }
      int main(void) {
        pthread_t thread;
        fd = open("/dev/i2c-1", O_RDWR);
        poll_register(NULL);
        if (fork() == 0) return poll_register(&fd) != NULL;
        pthread_create(&thread, NULL, poll_register, &fd);
        poll_register(NULL);
        return pthread_join(thread, NULL) || wait(NULL) < 0;
      }]])
    box:succeed "cc -pthread -o a a.c"
    local fw = rig:firmware(box:path "a")
    for _ = 1, 20 do rig:run "50ms" end
    assert.equal(0, fw:wait_exit "1s")
    assert.equal(("500 good, EFAULT\n"):rep(4), fw:output())
  end)

  it("works from C with read and write, and starts afresh at a reset", function()
    box:write("a.c", [[
      #include <fcntl.h>
      #include <linux/i2c-dev.h>
      #include <stdio.h>
      #include <sys/ioctl.h>
      #include <unistd.h>
      int main(void) {
        unsigned char reply = 0;
        int fd = open("/dev/i2c-1", O_RDWR);
        if (ioctl(fd, I2C_SLAVE, 0x18) || write(fd, "\x10\x2C", 2) != 2 || read(fd, &reply, 1) != 1) return 1;
        printf("mode %d\n", reply);
        pause();
      }]])
    box:succeed "cc -O2 -D_FORTIFY_SOURCE=2 -o a a.c"
    rig:chip "ads7142"
    local fw = rig:firmware(box:path "a")
    rig:run "1d"
    fw:reset()
    rig:run "1d"
    assert.equal("mode 1\nmode 1\n", fw:output())
    expect.error("fw:get is only for", function() fw:get "x" end)
  end)

  it("fails its test if it ends badly or spins, unless its status is asked for", function()
    assert.equal(3, rig:firmware("sh", { args = { "-c", "exit 3" } }):wait_exit "1s")
    for line, message in pairs {
      ["exit 3"] = "exited with status 3", ["kill -SEGV $$"] = "Segmentation fault",
      ["while :; do :; done"] = "spun for",
    } do
      box:write("s.lua", ([[it("x", function() local rig = require("gaugerig").new()
        rig:firmware("sh", { args = { "-c", %q }, spin_limit = "%s" }) rig:run "1s" end)]]):format(line,
        line:find "while" and "100ms" or "20s"))
      expect.contains(box:expect(1, "run", "s.lua"), message)
    end
  end)
end)
