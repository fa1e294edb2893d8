"""Other programs' readers of the three formats."""

import contextlib
import functools
import tempfile

from djikmz.model import KML
from mavsdk import ComponentType, Configuration, Mavsdk
from mavsdk.plugins.mission_raw import MissionRaw
from pymavlink import mavwp
from pymavlink.dialects.v20 import common as mavlink

WPML = {"": "http://www.opengis.net/kml/2.2", "wpml": "http://www.dji.com/wpmz/1.0.2"}
RUNNING = contextlib.ExitStack()


@functools.cache
def importer():
    """MAVSDK wants to have heard a vehicle. Its raw link takes the heartbeat in this process."""
    sdk = RUNNING.enter_context(Mavsdk(Configuration.create_with_component_type(ComponentType.GROUND_STATION)))
    sdk.add_any_connection("raw://")
    vehicle = mavlink.MAVLink(None, srcSystem=1, srcComponent=1)
    heartbeat = vehicle.heartbeat_encode(mavlink.MAV_TYPE_QUADROTOR, mavlink.MAV_AUTOPILOT_PX4, 0, 0, 0)
    sdk.pass_received_raw_bytes(heartbeat.pack(vehicle))
    return MissionRaw(sdk.first_autopilot(30))


def teardown_module():
    """Stops MAVSDK, which logs every second. pytest calls this after each module that imports it."""
    importer.cache_clear()
    RUNNING.close()


def plan_items(content):
    """The mission, the fence and the rally points of a .plan. Places are in ten-millionths of a degree."""
    return importer().import_qgroundcontrol_mission_from_string(content)


def waypoint_items(content):
    """The rows of a .waypoints, with the home position first."""
    with tempfile.NamedTemporaryFile() as file:
        file.write(content)
        file.flush()
        loader = mavwp.MAVWPLoader()
        loader.load(file.name)
    return loader.wpoints


def dji_template(kmz):
    # The specification requires this element, and djikmz does not know it.
    unknown = "<wpml:gimbalPitchMode>manual</wpml:gimbalPitchMode>"
    return KML.from_xml(kmz.read("wpmz/template.kml").decode().replace(unknown, ""))
