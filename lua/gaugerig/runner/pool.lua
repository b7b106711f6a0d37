-- Runs each test in a process of its own, several at a time, and reports them in order.
local case = require "gaugerig.runner.case"
local core = require "gaugerig.core"

local pool = {}

---@class gaugerig.PoolSettings
---@field jobs integer
---@field timeout_s integer
---@field fork boolean
---@field trace boolean

local OUTPUT_LIMIT = 1 << 20

---@param value string|number|boolean|table
---@return string
local function serialise(value)
  if type(value) ~= "table" then return ("%q"):format(value) end
  local fields = {}
  for key, field in pairs(value) do table.insert(fields, ("[%q]=%s"):format(key, serialise(field))) end
  return "{" .. table.concat(fields, ",") .. "}"
end

---Closes the file.
---@param file file*
---@param limit integer?
---@return string
local function read_back(file, limit)
  local skipped = limit and math.max(file:seek "end" - limit, 0) or 0
  file:seek("set", skipped)
  local text = file:read "a"
  file:close()
  return skipped > 0 and ("(%d earlier bytes)\n%s"):format(skipped, text) or text
end

---@param test gaugerig.Test
---@param settings gaugerig.PoolSettings
---@return integer pid
---@return table worker
local function start(test, settings)
  local worker = { output = assert(io.tmpfile()), report = assert(io.tmpfile()), start_s = core.monotonic_s() }
  local pid = assert(core.fork_worker(worker.output, settings.timeout_s))
  if pid == 0 then
    local ok, result = xpcall(case.run, debug.traceback, test, settings.trace)
    worker.report:write(serialise(ok and result or case.result("failed", tostring(result))))
    core.exit_worker()
  end
  return pid, worker
end

local endings = {
  exit = "the test's process exited with status %s before the test was over",
  signal = "the test's process was killed: %s",
  timeout = "the test was still running after %s s of real time; --timeout sets this limit",
}

---@param worker table
---@param ending "exit"|"signal"|"timeout"
---@param detail string|integer
---@return gaugerig.Result
local function collect(worker, ending, detail)
  local chunk = load("return " .. read_back(worker.report), "=result", "t", {})
  local result = chunk and chunk() or case.result("failed", endings[ending]:format(detail))
  result.output = read_back(worker.output, OUTPUT_LIMIT)
  result.elapsed_s = core.monotonic_s() - worker.start_s
  return result
end

---@param test gaugerig.Test
---@param settings gaugerig.PoolSettings
---@return gaugerig.Result? result nil if the test needs a process
local function result_without_worker(test, settings)
  if test.load_error then return case.result("error", test.load_error) end
  if not test.body then return case.result "skipped" end
  if not settings.fork then return case.run(test, settings.trace) end
end

---@param tests gaugerig.Test[]
---@param settings gaugerig.PoolSettings
---@param on_result fun(test: gaugerig.Test, result: gaugerig.Result)
function pool.run(tests, settings, on_result)
  local results, workers = {}, {}
  local started_count, running_count = 0, 0
  for index, test in ipairs(tests) do
    while not results[index] do
      if started_count < #tests and running_count < settings.jobs then
        started_count = started_count + 1
        results[started_count] = result_without_worker(tests[started_count], settings)
        if not results[started_count] then
          local pid, worker = start(tests[started_count], settings)
          workers[pid], worker.index, running_count = worker, started_count, running_count + 1
        end
      else
        local pid, ending, detail = assert(core.wait_worker())
        local worker = workers[pid]
        if worker then
          results[worker.index] = collect(worker, ending, ending == "timeout" and settings.timeout_s or detail)
          workers[pid], running_count = nil, running_count - 1
        end
      end
    end
    on_result(test, results[index])
    results[index] = nil
  end
end

return pool
