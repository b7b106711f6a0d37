local Sandbox = require "sandbox"
local expect = require "expect"
local specimens = require "specimens"

describe("firmware that uses the C library", function()
  local box = Sandbox.for_each_test()

  local function run(status, statement, ...)
    box:firmware(specimens.main_with(statement), "-D_GNU_SOURCE", "-include", "unistd.h", "-w", ...)
    box:write("a.lua", specimens.RUNS_FIRMWARE)
    return box:expect(status, "run", "a.lua")
  end

  for statement, cause in pairs {
    ["fork();"] = "called fork(), but firmware may not start a process",
    ["vfork();"] = "called vfork()",
    ['system("true");'] = "called system()",
    ['popen("true", "r");'] = "called popen()",
    ['execlp("true", "true", NULL);'] = "called execlp()",
    ["pid_t (*volatile call)(void) = fork; call();"] = "called fork()",
    ['for (;;) puts("flood");'] = "printed without end: 8 MiB while no virtual time passed",
    ['for (;; gr_delay_us(10)) printf("%99d", 1);'] = "printed without end: 1 MiB with no end of line",
    ['static char all[9 << 20]; write(1, all, sizeof all);'] = "printed without end: 8 MiB",
  } do
    it("is stopped at " .. statement, function()
      local output = run(1, statement)
      for _, fragment in ipairs { cause, "fw.c:5", "1 passed, 1 failed" } do expect.contains(output, fragment) end
    end)
  end

  it("is stopped when a second thread calls the port", function()
    box:firmware [[#include <pthread.h>
      #include <sched.h>
      static void *task(void *unused) { for (;;) gr_delay_us(1000); return unused; }
      int main(void) { pthread_t other; pthread_create(&other, 0, task, 0); for (;; sched_yield()) gr_delay_us(1); }]]
    box:write("a.lua", [[it("x", function()
      local rig = require("gaugerig").new(); rig:firmware "fw.so"; rig:run "1h" end)]])
    expect.contains(box:expect(1, "run", "a.lua"), "called gaugerig from a second thread")
  end)

  it("may print much over time, in lines that end with a lone return", function()
    expect.contains(run(0, 'for (;; gr_delay_us(100)) printf("%999d\\r", 1);'), "2 passed")
  end)

  for _, statement in ipairs {
    "fclose(stdout); fclose(stderr);",
    "for (int fd = 0; fd < 64; fd++) close(fd);",
    "close_range(0, ~0u, 0);",
    "for (int fd = 1; fd < 64; fd++) dup2(0, fd);",
  } do
    it("still has its output and its failure reported after " .. statement, function()
      local output = run(1, statement .. ' printf("still %s\\n", "here"); exit(7);')
      for _, fragment in ipairs { "still here", "exit(7)", "1 passed, 1 failed" } do
        expect.contains(output, fragment)
      end
    end)
  end

  it("can close a descriptor of its own", function()
    expect.contains(run(0, [[int ends[2]; pipe(ends); gr_delay_us(1000); close(ends[1]);
      assert(read(ends[0], rx, 1) == 0);]]), "2 passed")
  end)

  it("keeps functions of its own that have the library's names", function()
    box:write("own.c", "int pause(void) { return 4; } int fork(void) { return 5; }")
    expect.contains(run(0, "assert(pause() + fork() == 9);", "own.c"), "2 passed")
  end)

  it("is guarded even if `gaugerig cc` did not link it", function()
    box:write("fw.c", "#include <unistd.h>\nint main(void) { return pause(); }")
    box:succeed "cc -shared -fPIC -fno-plt -nostartfiles -o fw.so fw.c"
    box:write("a.lua", specimens.RUNS_FIRMWARE)
    expect.contains(box:expect(1, "run", "a.lua"), "blocked for ever in pause()")
  end)
end)
