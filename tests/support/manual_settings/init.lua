-- What the manual's commands take for granted. tests/docs/README.md explains it.
local settings = {}

-- Patterns for the commands that CI does not run.
settings.left_out = {
  ["needs an adapter"] = { "%-%-bridge", "gaugerig bridge " },
  ["needs root or the network"] = { "^sudo ", "^apt", "^dpkg %-i", "^git clone" },
  ["is a target of make, which CI or another test runs, or a long job"] = { "^make" },
  ["fuzzes for many minutes"] = { "tests/fuzz", "build/fuzz" },
  ["is a synopsis"] = { "FILE|DIR" },
}

settings.pages = {}
for _, topic in ipairs { "start", "firmware", "chips", "records" } do
  for page, setting in pairs(require("manual_settings." .. topic)) do settings.pages[page] = setting end
end

return settings
