// The BioTrack chassis, in millimetres. X points forwards, Y to the left, and the floor is at Z = 0.
// Set `part` to "base" or "deck" to print. Both lie flat and need no supports.
part = "assembly"; // [assembly, base, deck]

// The firmware's settings and the simulator assume these three.
diameter = 140;
track = 120;
lens_height = 60;

// Measure your own parts before you print.
wheel_diameter = 40;
wheel_width = 7;
motor = [12, 34, 10];    // gearbox, motor and encoder
battery = [41, 77, 20];
camera = [17, 33, 33];
board = [50, 70];        // the prototyping board on the deck
caster_holes = 13.5;

plate = 3;
wall = 2.5;
play = 0.3;
tie = [2, 4];            // a slot for a cable tie
m2 = 2.3;
m3 = 3.3;
m3_tapped = 2.6;

axle_z = wheel_diameter / 2;
top_z = axle_z - motor.z / 2;
base_z = top_z - plate;
gearbox_y = track / 2 - wheel_width / 2 - 3;
battery_x = -motor.x / 2 - wall - 3 - battery.x / 2;
deck_z = top_z + battery.z + 4;
mast_x = motor.x / 2 + wall + 1;
caster_x = -diameter / 2 + 10;
posts = [for (side = [-1, 1], x = [-46, -16]) [x, side * (battery.y / 2 + 6)]];

$fn = 64;

module both_sides() { children(); mirror([0, 1, 0]) children(); }

// Centred in X and Y, standing on Z = 0.
module block(size) translate([-size.x / 2, -size.y / 2, 0]) cube(size);

module base_outline() difference() {
    circle(d = diameter);
    both_sides() {
        translate([-wheel_diameter / 2 - 3, gearbox_y]) square([wheel_diameter + 6, diameter]);
        for (x = [-1, 1], y = [6, 18])
            translate([x * (motor.x / 2 + wall + 1.5), gearbox_y - y]) square(tie, center = true);
        for (x = [-1, 1]) translate([battery_x + x * (battery.x / 2 + 1), 22]) square(tie, center = true);
        translate([caster_x, caster_holes / 2]) circle(d = m2);
        // For the motor driver and the buck converter, which must stay below the camera's view.
        for (x = [28, 50]) translate([x, 24]) square(tie, center = true);
    }
    // A screw with a cap nut here keeps the nose off the floor under braking.
    translate([diameter / 2 - 8, 0]) circle(d = m3);
}

module cradle() translate([0, gearbox_y - 12, top_z]) difference() {
    block([motor.x + 2 * wall, 24, motor.z - 2]);
    translate([0, 0, -1]) block([motor.x + play, 26, motor.z]);
}

module mast() difference() {
    union() {
        translate([mast_x + plate / 2, 0, top_z]) block([plate, camera.y + 8, lens_height + camera.z / 2 - top_z]);
        translate([mast_x + plate, 0, top_z]) both_sides() hull() {
            translate([0, camera.y / 2 - wall, 0]) cube([12, wall, 1]);
            translate([0, camera.y / 2 - wall, 0]) cube([4, wall, lens_height - camera.z / 2 - top_z]);
        }
    }
    // The camera stands on the two ribs. Its cable goes through the window, and ties through the slots.
    translate([mast_x, 0, lens_height - 20]) block([3 * plate, 18, 14]);
    both_sides() for (z = [-13, 10])
        translate([mast_x, camera.y / 2 + 1, lens_height + z]) block([3 * plate, tie.x, tie.y]);
}

module base() {
    translate([0, 0, base_z]) linear_extrude(plate + 0.01) base_outline();
    both_sides() cradle();
    mast();
    for (post = posts) translate([post.x, post.y, top_z]) linear_extrude(deck_z - top_z)
        difference() { circle(d = 8); circle(d = m3_tapped); }
}

module deck() linear_extrude(plate) difference() {
    hull() {
        for (post = posts) translate(post) circle(d = 10);
        translate([battery_x + 2, 0]) offset(3) square(board, center = true);
    }
    for (post = posts) translate(post) circle(d = m3);
    both_sides() for (x = [-1, 1])
        translate([battery_x + 2 + x * (board.x / 2 - 2), board.y / 2 - 2]) circle(d = m2);
}

module bought_parts() {
    both_sides() {
        color("dimgray") translate([0, track / 2, axle_z]) rotate([90, 0, 0])
            cylinder(d = wheel_diameter, h = wheel_width, center = true);
        color("goldenrod") translate([0, gearbox_y - motor.y / 2, top_z]) block(motor);
    }
    color("steelblue") translate([battery_x, 0, top_z]) block(battery);
    color("seagreen") translate([battery_x + 2, 0, deck_z + plate + 3]) block([board.x, board.y, 1.6]);
    color("darkslategray") translate([battery_x + 2, 0, deck_z + plate + 4.6]) block([28, 52, 12]);
    color("silver") translate([caster_x, 0, 5]) sphere(d = 10);
    color("dimgray") translate([mast_x + plate + camera.x / 2, 0, lens_height - camera.z / 2]) block(camera);
    color("black") translate([mast_x + plate + camera.x, 0, lens_height]) rotate([0, 90, 0]) cylinder(d = 12, h = 4);
}

if (part == "base") translate([0, 0, -base_z]) base();
else if (part == "deck") deck();
else {
    color("orange") { base(); translate([0, 0, deck_z]) deck(); }
    bought_parts();
}
