"""The firmware chases a block through a MuJoCo world. Usage: python mujoco_chase.py [ADDRESS]

With no address it starts a virtual robot. With no display, set MUJOCO_GL=osmesa or egl.
"""

import math
import sys
from contextlib import nullcontext

import mujoco

from biotrack_link import HEIGHT, TICK_MS, WIDTH, Robot, virtual_robot

WHEEL_RADIUS_M, FULL_SPEED_MPS, COUNTS_PER_M, CAPTURE_M, TIME_LIMIT_S = 0.03, 0.5, 5000, 0.2, 30

# The sizes and colours are the firmware's defaults. The settings name only what differs here.
SETTINGS = {"drive.dead_band_permille": 0, "drive.slip_percent": 0}
WORLD = f"""
<mujoco>
  <option integrator="implicitfast"/>
  <visual><headlight ambient="1 1 1" diffuse="0 0 0" specular="0 0 0"/><map znear="0.002"/></visual>
  <asset><texture type="skybox" builtin="flat" rgb1=".6 .6 .6" rgb2=".6 .6 .6" width="8"/></asset>
  <default><velocity kv="0.004"/></default>
  <worldbody>
    <geom type="plane" size="20 20 1" rgba=".4 .4 .4 1" condim="1"/>
    <body name="target" mocap="true">
      <geom type="box" size=".06 .04 .025" pos="0 0 .025" rgba=".81 .67 .11 1"/>
      <geom type="box" size=".06 .04 .015" pos="0 0 .065" rgba=".10 .24 .66 1"/>
    </body>
    <body name="robot" pos="0 0 {WHEEL_RADIUS_M}">
      <freejoint/>
      <geom name="skid" type="box" size=".06 .04 .014" pos="0 0 -.015" mass=".4" condim="1"/>
      <camera name="camera" pos="0 0 .03" xyaxes="0 -1 0 0 0 1" fovy="60"/>
      <body pos="0 .06 0"><joint name="left" axis="0 1 0"/><geom size="{WHEEL_RADIUS_M}" mass=".03"/></body>
      <body pos="0 -.06 0"><joint name="right" axis="0 1 0"/><geom size="{WHEEL_RADIUS_M}" mass=".03"/></body>
    </body>
  </worldbody>
  <actuator><velocity joint="left"/><velocity joint="right"/></actuator>
</mujoco>
"""


def chase(robot: Robot) -> bool:
    model = mujoco.MjModel.from_xml_string(WORLD)
    data = mujoco.MjData(model)
    frame = None
    with mujoco.Renderer(model, HEIGHT, WIDTH) as renderer, robot.lockstep(SETTINGS) as run:
        for tick in range(TIME_LIMIT_S * 1000 // TICK_MS):
            # The target goes round a circle at 0.24 m/s.
            angle = 0.3 * data.time
            data.mocap_pos[0] = (0.8 * math.sin(angle), 1.0 + 0.8 * math.cos(angle), 0)
            mujoco.mj_forward(model, data)

            # As on the real robot, a tick gets the frame that was taken a tick before.
            counts = [round(data.joint(side).qpos[0] * WHEEL_RADIUS_M * COUNTS_PER_M) for side in ("left", "right")]
            record = run.step(frame, *counts)
            renderer.update_scene(data, "camera")
            frame = renderer.render()

            distance_m = math.dist(data.body("robot").xpos[:2], data.mocap_pos[0][:2])
            if tick % 10 == 0 or distance_m < CAPTURE_M:
                print(f"{data.time:4.1f} s  {record.label('mode'):8}  {distance_m:.2f} m away")
            if distance_m < CAPTURE_M:
                return True

            data.ctrl = [record[duty] * FULL_SPEED_MPS / WHEEL_RADIUS_M for duty in ("left_duty", "right_duty")]
            mujoco.mj_step(model, data, nstep=round(TICK_MS / 1000 / model.opt.timestep))
    return False


if __name__ == "__main__":
    with nullcontext(sys.argv[1]) if sys.argv[1:] else virtual_robot() as address, Robot(address) as robot:
        print("Captured." if chase(robot) else "It got away.")
