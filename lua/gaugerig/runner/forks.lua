-- Does numbered pieces of work in child processes, several at a time, and hands back the results in order.
local core = require "gaugerig.core"

local forks = {}

---@class gaugerig.ForkedWork
---@field count integer
---@field jobs integer
---@field timeout_s integer for each piece
---@field timeout_advice string? ends the message about a time-out
---@field run fun(index: integer): table in the child
---@field failed fun(message: string): table the result if that raises or dies
---@field without_fork (fun(index: integer): table?)?
---@field on_result fun(index: integer, result: table)
---@field on_wait fun(index: integer, pid: integer, elapsed_s: number)? often, while that piece holds up the results
---@field needs_own_process (fun(result: table): boolean)? With this, batches of pieces share a process. Such a result
---then counts only if its piece was the first there, and it ends the batch.

---@class gaugerig.Worker
---@field first integer
---@field last integer
---@field output file*?
---@field report file*?
---@field start_s number?

local OUTPUT_LIMIT = 1 << 20
local LARGEST_BATCH = 256
local MOST_GROWTH_KB = 8 << 10 -- in a batch, since firmware need never free what it allocates
local ON_WAIT_INTERVAL_S = 0.2
local PROBE_BYTES, BAD_SET_UP = 4096, 2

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

---Whatever this leaves unreported is started again, in another process.
---@param work gaugerig.ForkedWork
---@param worker gaugerig.Worker
local function work_through(work, worker)
  local limit_kb = core.peak_memory_kb() + MOST_GROWTH_KB
  for index = worker.first, worker.last do
    core.limit_worker(work.timeout_s)
    local ok, result = xpcall(work.run, debug.traceback, index)
    local is_last = not ok or (work.needs_own_process and work.needs_own_process(result))
    if is_last and index > worker.first then return end
    worker.report:write(serialise(ok and result or work.failed(tostring(result))), ","):flush()
    if is_last or core.peak_memory_kb() > limit_kb then return end
  end
end

---@param work gaugerig.ForkedWork
---@param worker gaugerig.Worker
---@return integer pid
local function start(work, worker)
  worker.output, worker.report = io.tmpfile() or assert(core.memory_file()), assert(core.memory_file())
  worker.start_s = core.monotonic_s()
  local pid = assert(core.fork_worker(worker.output))
  if pid == 0 then
    pcall(work_through, work, worker)
    core.exit_worker()
  end
  return pid
end

local endings = {
  exit = "the test's process exited with status %s before the test was over",
  signal = "the test's process was killed: %s",
  timeout = "the test was still running after %s s of real time",
}

---A limit on memory or file size also loses a worker's report, and neither the test nor the firmware is to blame.
local function stop_if_unwritable()
  local report <close> = assert(core.memory_file())
  local ok, problem = report:write((" "):rep(PROBE_BYTES))
  if ok then ok, problem = report:flush() end
  if ok then return end
  io.stderr:write("gaugerig: cannot keep results: ", problem, "\n")
  os.exit(BAD_SET_UP)
end

---@param work gaugerig.ForkedWork
---@param worker gaugerig.Worker
---@param ending "exit"|"signal"|"timeout"
---@param detail string|integer
---@return table[] results at least one
local function collect(work, worker, ending, detail)
  local chunk = load("return {" .. read_back(worker.report) .. "}", "=result", "t", {})
  local results = chunk and chunk() or {}
  if not results[1] then stop_if_unwritable() end
  results[1] = results[1] or work.failed(ending ~= "timeout" and endings[ending]:format(detail)
    or endings.timeout:format(work.timeout_s) .. (work.timeout_advice or ""))
  results[1].output = read_back(worker.output, OUTPUT_LIMIT)
  results[1].elapsed_s = core.monotonic_s() - worker.start_s
  return results
end

---A fork costs several times what a short piece does. Batches shrink towards the end, so that the jobs end together.
---@param work gaugerig.ForkedWork
---@param left_count integer
---@return integer
local function batch_size(work, left_count)
  if not work.needs_own_process then return 1 end
  return math.min((left_count + work.count // 32) // (2 * work.jobs) + 1, left_count, LARGEST_BATCH)
end

---@param work gaugerig.ForkedWork
---@param workers table<integer, gaugerig.Worker> by process number
---@param index integer of the piece whose result is next
local function tell_of_wait(work, workers, index)
  for pid, worker in pairs(workers) do
    if worker.first == index then work.on_wait(index, pid, core.monotonic_s() - worker.start_s) end
  end
end

---@param work gaugerig.ForkedWork
function forks.run(work)
  local results, workers = {}, {}
  local started_count, running_count = 0, 0
  for index = 1, work.count do
    while not results[index] do
      if started_count < work.count and running_count < work.jobs then
        local first = started_count + 1
        results[first] = work.without_fork and work.without_fork(first)
        started_count = results[first] and first or started_count + batch_size(work, work.count - started_count)
        if not results[first] then
          local worker = { first = first, last = started_count }
          workers[start(work, worker)], running_count = worker, running_count + 1
        end
      else
        local pid, ending, detail = assert(core.wait_worker(work.on_wait and ON_WAIT_INTERVAL_S))
        local worker = workers[pid]
        if worker then
          local done = collect(work, worker, ending, detail)
          table.move(done, 1, #done, worker.first, results)
          workers[pid], worker.first = nil, worker.first + #done
          if worker.first <= worker.last then
            workers[start(work, worker)] = worker
          else
            running_count = running_count - 1
          end
        end
        if work.on_wait then tell_of_wait(work, workers, index) end
      end
    end
    work.on_result(index, results[index])
    results[index] = nil
  end
end

return forks
