-- Does numbered pieces of work, each in a process of its own and several at a time, and hands back the results in
-- order.
local core = require "gaugerig.core"

local forks = {}

---@class gaugerig.ForkedWork
---@field count integer
---@field jobs integer
---@field timeout_s integer
---@field run fun(index: integer): table in the child
---@field failed fun(message: string): table the result if that raises or dies
---@field without_fork (fun(index: integer): table?)?
---@field on_result fun(index: integer, result: table)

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

---@param work gaugerig.ForkedWork
---@param index integer
---@return integer pid
---@return table worker
local function start(work, index)
  local worker = {
    index = index, output = assert(io.tmpfile()), report = assert(io.tmpfile()), start_s = core.monotonic_s(),
  }
  local pid = assert(core.fork_worker(worker.output, work.timeout_s))
  if pid == 0 then
    local ok, result = xpcall(work.run, debug.traceback, index)
    worker.report:write(serialise(ok and result or work.failed(tostring(result))))
    core.exit_worker()
  end
  return pid, worker
end

local endings = {
  exit = "the test's process exited with status %s before the test was over",
  signal = "the test's process was killed: %s",
  timeout = "the test was still running after %s s of real time; --timeout sets this limit",
}

---@param work gaugerig.ForkedWork
---@param worker table
---@param ending "exit"|"signal"|"timeout"
---@param detail string|integer
---@return table
local function collect(work, worker, ending, detail)
  local chunk = load("return " .. read_back(worker.report), "=result", "t", {})
  local result = chunk and chunk()
    or work.failed(endings[ending]:format(ending == "timeout" and work.timeout_s or detail))
  result.output = read_back(worker.output, OUTPUT_LIMIT)
  result.elapsed_s = core.monotonic_s() - worker.start_s
  return result
end

---@param work gaugerig.ForkedWork
function forks.run(work)
  local results, workers = {}, {}
  local started_count, running_count = 0, 0
  for index = 1, work.count do
    while not results[index] do
      if started_count < work.count and running_count < work.jobs then
        started_count = started_count + 1
        results[started_count] = work.without_fork and work.without_fork(started_count)
        if not results[started_count] then
          local pid, worker = start(work, started_count)
          workers[pid], running_count = worker, running_count + 1
        end
      else
        local pid, ending, detail = assert(core.wait_worker())
        if workers[pid] then
          results[workers[pid].index] = collect(work, workers[pid], ending, detail)
          workers[pid], running_count = nil, running_count - 1
        end
      end
    end
    work.on_result(index, results[index])
    results[index] = nil
  end
end

return forks
