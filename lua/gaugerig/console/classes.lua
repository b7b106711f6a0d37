-- The methods of each kind of object that the prompt can reach.
return {
  rig = require "gaugerig.rig",
  cell = require "gaugerig.rig.cell",
  chip = require "gaugerig.rig.chip",
  fault = require "gaugerig.rig.fault",
  flash = require "gaugerig.rig.flash",
  fw = require "gaugerig.rig.firmware",
  i2c = require "gaugerig.rig.i2c",
  mmio = require "gaugerig.rig.mmio",
  pin = require "gaugerig.rig.pin",
}
