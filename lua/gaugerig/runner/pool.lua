-- Runs each test in a process of its own, several at a time, and reports them in order.
local case = require "gaugerig.runner.case"
local core = require "gaugerig.core"
local forks = require "gaugerig.runner.forks"
local progress = require "gaugerig.runner.progress"

local pool = {}

---@class gaugerig.PoolSettings
---@field jobs integer
---@field timeout_s integer
---@field fork boolean
---@field trace boolean
---@field before_test fun(test: gaugerig.Test)? in this process, just before the test starts

---@param test gaugerig.Test
---@param settings gaugerig.PoolSettings
---@return gaugerig.Result? result nil if the test needs a process
local function result_without_worker(test, settings)
  if settings.before_test then settings.before_test(test) end
  if test.load_error then return case.result("error", test.load_error) end
  if not test.body then return case.result "skipped" end
  if not settings.fork then return case.run(test, settings.trace) end
end

---@param tests gaugerig.Test[]
---@param settings gaugerig.PoolSettings
---@param on_result fun(test: gaugerig.Test, result: gaugerig.Result)
function pool.run(tests, settings, on_result)
  local line = progress.new(io.stderr)
  forks.run {
    count = #tests,
    jobs = settings.jobs,
    timeout_s = settings.timeout_s,
    timeout_advice = "; --timeout sets this limit",
    without_fork = function(index) return result_without_worker(tests[index], settings) end,
    run = function(index) return case.run(tests[index], settings.trace) end,
    failed = function(message) return case.result("failed", message) end,
    on_wait = function(index, pid, elapsed_s) line.show(tests[index].name, elapsed_s, core.worker_now_ns(pid)) end,
    on_result = function(index, result)
      line.clear()
      on_result(tests[index], result)
    end,
  }
end

return pool
