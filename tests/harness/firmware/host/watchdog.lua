local Sandbox = require "sandbox"
local core = require "gaugerig.core"
local expect = require "expect"
local rigs = require "rigs"

local HALTED = "halted: it is in an endless loop"

describe("the watchdog", function()
  local box = Sandbox.for_each_test()
  local rig

  before_each(function() rig = rigs.lc709205f "100ms" end)

  local function boot(source, spin_limit, ...)
    return rig:firmware(box:firmware(source, ...), { spin_limit = spin_limit })
  end

  local function main_with(statement)
    return ([[
      #include <poll.h>
      #include <pthread.h>
      #include <semaphore.h>
      #include <signal.h>
      #include <sys/select.h>
      #include <time.h>
      #include <unistd.h>
      volatile int zero, toggled; unsigned counter;
      void nothing(unsigned pin) {}
      __attribute__((noinline)) int is_ready(void) { return zero; }
      int main(void) { %s puts("done"); for (;;) gr_sleep_us(GR_FOREVER); }]]):format(statement)
  end

  ---Returns the message. The reset keeps the failure from failing this test too.
  local function failure_of(fw)
    local ok, message = pcall(rig.run, rig, "1s")
    assert.is_false(ok)
    fw:reset()
    return tostring(message)
  end

  for _, flags in ipairs { { "-O0" }, { "-O2" }, { "-O2", "-Wl,-z,now" } } do
    for _, loop in ipairs {
      "for (;;);",
      "while (!zero) {}",
      "while (!is_ready()) toggled = !toggled;",
      "int *volatile block = calloc(1, 4); while (!*(volatile int *)block) {}",
      "gr_pin_set_interrupt(1, GR_EDGE_BOTH, nothing); gr_interrupts_enable(false); while (!zero) {}",
    } do
      it(("proves a halt in %s at %s"):format(loop, table.concat(flags, " ")), function()
        local fw = boot(main_with(loop), nil, table.unpack(flags))
        local start_s = os.clock()
        local message = failure_of(fw)
        assert.is_true(os.clock() - start_s < 0.2)
        expect.contains(message, HALTED)
        expect.contains(message, "fw.c:11")
      end)
    end

    it("lets long loops end at " .. table.concat(flags, " "), function()
      local fw = boot(main_with [[
        for (volatile int i = 0; i < 20000000; i++) {}
        while (++counter < 20000000) __asm__ volatile("" ::: "memory");
        unsigned *block = calloc(1, 4); while (++*block < 20000000) __asm__ volatile("" ::: "memory");
        for (double x = 0; x < 2e7; x++) __asm__ volatile("");
        for (time_t start = time(NULL); time(NULL) == start;) for (volatile int i = 0; i < 3; i++) {}
      ]], "1min", table.unpack(flags))
      assert.equal("done", fw:wait_for(".+", "1s"))
    end)
  end

  it("lets a loop wait for another thread", function()
    local fw = boot([[
      #include <poll.h>
      #include <pthread.h>
      static volatile int is_set;
      static void *set_later(void *unused) { poll(NULL, 0, 50); is_set = 1; return unused; }
      int main(void) {
        pthread_t thread; pthread_create(&thread, NULL, set_later, NULL);
        while (!is_set) {}
        pthread_join(thread, NULL);
        for (puts("done");;) gr_sleep_us(GR_FOREVER);
      }]], "1min", "-pthread")
    assert.equal("done", fw:wait_for(".+", "1s"))
  end)

  it("proves a halt in a constructor", function()
    expect.error(HALTED, boot, "volatile int zero; __attribute__((constructor)) void f(void) { while (!zero) {} }")
  end)

  it("proves a halt in a process that was forked from a live firmware", function()
    local fw = boot(main_with "gr_delay_us(500000); while (!zero) {}")
    rig:run "1ms"
    local report <close> = core.memory_file()
    if core.fork_worker(report) == 0 then
      core.limit_worker(20)
      print(select(2, pcall(failure_of, fw)))
      core.exit_worker()
    end
    core.wait_worker()
    report:seek "set"
    expect.contains(report:read "a", HALTED)
  end)

  local waits_for_flag = [[
    static volatile int flag;
    static void on_edge(unsigned pin) { flag = 1; }
    void set_flag(void) { flag = 1; }
    int main(void) {
      gr_pin_set_interrupt(1, GR_EDGE_BOTH, on_edge);
      for (double sum = 0.5;; flag = 0) {
        while (!flag) {}
        printf("%.1f at %d\n", sum += 1, (int)(gr_now_us() / 1000000));
      }
    }]]

  for _, level in ipairs { "-O0", "-O2" } do
    it("runs handlers and calls in a loop that waits for them, at " .. level, function()
      local fw = boot(waits_for_flag, nil, level)
      local pin = fw:pin(1)
      for _, step in ipairs { 1, 0 } do
        rig:run "10.1s"
        pin:set(step)
      end
      rig:run "1h"
      fw:call "set_flag"
      rig:run "1s"
      fw:reset()
      rig:run "5.1s"
      pin:set(1)
      rig:run "1s"
      assert.equal("1.5 at 10\n2.5 at 20\n3.5 at 3620\n1.5 at 5\n", fw:output())
    end)
  end

  it("proves a halt in the handler of firmware that only waits for interrupts", function()
    local fw = boot [[
      static void on_edge(unsigned pin) { for (;;); }
      int main(void) { gr_pin_set_interrupt(1, GR_EDGE_RISING, on_edge); for (;;); }]]
    local pin = fw:pin(1)
    rig:run "1min"
    pin:set(1)
    assert.matches(HALTED .. ".*in on_edge", failure_of(fw))
  end)

  for statement, cause in pairs {
    ["pause();"] = "blocked for ever in pause()",
    ["sigset_t all; sigfillset(&all); sigsuspend(&all);"] = "blocked for ever in sigsuspend()",
    ["signal(SIGUSR1, SIG_IGN); pause();"] = "blocked for 0.1 s of real time in pause()",
    ["poll(NULL, 0, -1);"] = "blocked for 0.1 s of real time in poll()",
    ["for (;;) poll(NULL, 0, 5);"] = "blocked for 0.1 s of real time in poll()",
    ["select(0, NULL, NULL, NULL, NULL);"] = "blocked for 0.1 s of real time in select()",
    ["int ends[2]; pipe(ends); dup2(ends[0], 0); getchar();"] = "blocked for 0.1 s of real time in a system call",
    ["static pthread_mutex_t lock; for (;;) pthread_mutex_lock(&lock);"] = "blocked for 0.1 s",
    ["sem_t never; sem_init(&never, 0, 0); sem_wait(&never);"] = "blocked for 0.1 s",
    ["sigset_t all; sigfillset(&all); sigprocmask(SIG_BLOCK, &all, NULL); for (;;);"] = HALTED,
  } do
    it("stops firmware at " .. statement, function()
      local message = failure_of(boot(main_with(statement), "200ms", "-pthread", "-w"))
      expect.contains(message, cause)
      expect.contains(message, "fw.c:11")
    end)
  end

  it("does not cut short a real wait that ends", function()
    local fw = boot(main_with 'printf("%d ", poll(NULL, 0, 30));', "1min")
    assert.equal("0 done", fw:wait_for(".+", "1s"))
  end)
end)
