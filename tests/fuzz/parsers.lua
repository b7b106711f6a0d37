local campaign = require "campaign"
local formats = require "formats"
local mutate = require "mutate"
local refusal = require "refusal"
local uses = require "uses"

local MOST_GROWTH_KIB = 256 * 1024

-- These are about the file as a whole.
local lineless = { "cannot load the firmware", "has no whole transfer", "has no table of options" }

local function check_refusal(message, path)
  refusal.check(message)
  assert(not message:find "[\0-\8\11-\31]", ("the message holds control characters: %q"):format(message))
  local name = path:match "[^/]*$":gsub("%p", "%%%0")
  assert(message:find(name), "the message does not name the file: " .. message)
  for _, fragment in ipairs(lineless) do
    if message:find(fragment, 1, true) then return end
  end
  assert(message:find(name .. ":%d+: "), "the message does not name the line: " .. message)
end

local function try(format, path, bytes)
  campaign.put(path, bytes)
  local start_s, start_kib = os.clock(), collectgarbage "count"
  local is_loaded, problem = uses.try(format.use, path)
  assert(os.clock() - start_s < campaign.hang_s, ("it took %.1f s"):format(os.clock() - start_s))
  assert(collectgarbage "count" - start_kib < MOST_GROWTH_KIB, "it took too much memory")
  if is_loaded then assert(not problem, problem) else check_refusal(problem, path) end
  return is_loaded, problem
end

describe("fuzzing finds nothing in", function()
  for _, format in ipairs(formats) do
    it(format.name, function()
      local count, loaded_count = format.count * campaign.rounds, 0
      local path = campaign.begin(format.name, count)
      for _, sample in ipairs(format.samples) do assert(try(format, path, sample)) end
      for _ = 1, count do
        local bytes = mutate(format.samples[math.random(#format.samples)], format, campaign.run_bytes)
        if format.repair and math.random(4) > 1 then bytes = format.repair(bytes) end
        if try(format, path, bytes) then loaded_count = loaded_count + 1 end
      end
      print(("%d loaded"):format(loaded_count))
      os.remove(path)
    end)
  end
end)
