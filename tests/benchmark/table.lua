-- `make benchmark`: times each kind of work beside its peer, and prints the table of docs/reference/speed.md.
local Sandbox = require "sandbox"
local gaugerig = require "gaugerig"
local runs = require "runs"
local shell = require "gaugerig.shell"

local only = gaugerig.setting("only", "")
local rounds = gaugerig.setting("rounds", 5)
local size = gaugerig.setting("size", 1)

local DAY_S = 86400

local function figure(number)
  if number < 1000 then return ("%.3g"):format(number) end
  return (("%.0f"):format(tonumber(("%.2e"):format(number))):reverse():gsub("%d%d%d", "%0,")
    :reverse():gsub("^,", ""))
end

local function each(timing)
  local time_s = timing.elapsed_s / timing.amount
  if time_s < 1e-6 then return figure(time_s * 1e9) .. " ns" end
  return figure(time_s * 1e6) .. " us"
end

local function rate(timing) return timing.amount / timing.elapsed_s end
local function speed(timing) return figure(rate(timing)) .. " x real time" end

local function faster(name, ours, peer, show)
  return { name = name, runs = { ours, peer }, compare = function(a, b)
    return show(a), show(b), rate(a) / rate(b)
  end }
end

local function dearer(name, ours, peer)
  return { name = name, runs = { ours, peer }, compare = function(a, b)
    return each(a), each(b), rate(b) / rate(a)
  end }
end

local function within(name, run, limit_s)
  return { name = name, runs = { run }, compare = function(a)
    return figure(a.elapsed_s) .. " s", limit_s .. " s", limit_s / a.elapsed_s
  end }
end

local function tenfold(name, usual, large)
  local function show(timing) return ("%s s, %.1f MB"):format(figure(timing.elapsed_s), timing.peak_mb) end
  return { name = "Ten times the " .. name, runs = { large, usual }, compare = function(a, b)
    return show(a), show(b), 10 * rate(b) / rate(a)
  end }
end

local in_process, umockdev = runs.in_process(1e7 * size), runs.umockdev(5e3 * size)
local day, simavr = runs.host_sketch(DAY_S * size), runs.simavr(math.max(10 * size, 0.1))
local decade, repeats, only_kind = runs.meter(10 * size), size < 1 and "0" or "3", size < 1 and "all_ones" or nil
local sweep, forks = runs.sweep(1, "--repeats", repeats), runs.forks(2000 * size)
local many = ("%.0f"):format(18000 * size)

local rows = {
  faster("In-process word reads, beside umockdev", in_process, umockdev, each),
  dearer("The same, beside the floor: CRC bit by bit", in_process, runs.floor_loop(5e7 * size)),
  dearer("The same, beside the floor: CRC from a table", in_process, runs.floor_table(5e7 * size)),
  dearer("The same, beside the floor: CRC stored", in_process, runs.floor_stored(5e7 * size)),
  faster("Reads through /dev/i2c-1 under exec, beside umockdev", runs.exec(2e5 * size), umockdev, each),
  faster("The same in a scenario", runs.program(2e5 * size), umockdev, each),
  faster("A 24-hour discharge, host build, beside simavr", day, simavr, speed),
  faster("An AVR image, beside simavr", runs.avr_sketch(simavr.amount), simavr, speed),
  { name = "The meter board for ten years, beside real time", runs = { decade }, compare = function(a)
    return figure(a.elapsed_s) .. " s", "", rate(a)
  end },
  dearer("A case of check, beside fork and wait", sweep, forks),
  dearer("A case of gaugerig.sweep, beside fork and wait", runs.own_sweep(true, only_kind), forks),
  dearer("A case of gaugerig.sweep with isolate = false", runs.own_sweep(false, only_kind), forks),
  faster("A case of check on two cores, beside one", runs.sweep(2, "--repeats", repeats), sweep, each),
  within("A whole check of the careful firmware on two cores, beside its limit",
    runs.sweep(2, "--repeats", repeats), 5),
  within("A whole check of the slowest style on two cores, beside its limit", runs.slowest_style(), 60),
  tenfold("time: the discharge", day, runs.host_sketch(10 * DAY_S * size)),
  tenfold("time: the meter", runs.meter(size), decade),
  tenfold("transfers", runs.in_process(1e6 * size), in_process),
  tenfold("sweep cases", runs.sweep(1, "--repeats", repeats, "--random", many, "--shard", "1/10"),
    runs.sweep(1, "--repeats", repeats, "--random", many)),
}

local function time_once(box, run)
  local command = shell.join { runs.stopwatch, table.unpack(run.words) }
  local status, output = box:shell(command)
  local proof = output:match(run.proof)
  assert(status == (run.status or 0) and proof, ("%s did not do its work:\n%s"):format(command, output))
  local elapsed_s, peak_kb = output:match "elapsed_s=(%S+) peak_kb=(%d+)\n$"
  return { amount = run.amount or tonumber(proof), elapsed_s = tonumber(elapsed_s), peak_mb = peak_kb * 1024 / 1e6 }
end

---The two sides take turns, so that a machine whose speed drifts treats them alike.
local function medians(box, row)
  local timings = {}
  for _ = 1, rounds do
    for side, run in ipairs(row.runs) do
      timings[side] = timings[side] or {}
      table.insert(timings[side], time_once(box, run))
    end
  end
  for side, list in ipairs(timings) do
    table.sort(list, function(a, b) return a.elapsed_s < b.elapsed_s end)
    timings[side] = list[(#list + 1) // 2]
  end
  return table.unpack(timings)
end

describe("#benchmark", function()
  local box = Sandbox.for_each_test()

  it("measures each row", function()
    local chosen = {}
    for _, row in ipairs(rows) do chosen[#chosen + 1] = row.name:find(only, 1, true) and row or nil end
    assert(#chosen > 0, "no row has that text in its name")
    runs.build_firmware(box)
    print "| Work | gaugerig | Beside | Ratio |\n|---|---|---|---|"
    for _, row in ipairs(chosen) do
      local ours, peer, ratio = row.compare(medians(box, row))
      print(("| %s | %s | %s | %s |"):format(row.name, ours, peer, figure(ratio)))
      io.stdout:flush()
    end
  end)
end)
