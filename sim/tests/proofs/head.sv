// The LED is dark whenever the film is not moving forward, for any pulses, any settings and any
// motion table.
//
// The head knows the film only by its pins, and so does this monitor. "Moving forward" means: the
// transport is switched on, the lines last showed forward, and the time since the last pulse is at
// most a quarter more than the interval before it.
//
// It assumes clean lines: each of the three holds every level for 4 cycles or more, and `debounce` is
// zero. The benches cover bounce. Signals inside the core are read only for the induction.
module proof (
    input clock,
    input [193:0] anything,
    input [15:0] any_mark
);
    wire run, picture_start, clock_start, clock_tick, indexed, invert_direction, align, use_table;
    wire table_write, preset, sync_speed, type_b, drop_frame, color_frame, st12;
    wire [1:0] source, count_mode;
    wire [2:0] rate, group_flags, wished;
    wire [7:0] tach_pulses, distance;
    wire [10:0] table_index, fraction;
    wire [15:0] table_entry, exposure;
    wire [19:0] debounce = 0;
    wire [31:0] clock_address, start_address, user_bits;
`ifdef COVER
    // A random search would never lock the head, so it gets a steady tach that turns back and stops.
    reg [8:0] cycle = 0;
    reg [6:0] count = 0;
    always @(posedge clock) {count, cycle} <= cycle == 299 ? {count + 7'd1, 9'd0} : {count, cycle + 9'd1};
    assign {run, wished, source, tach_pulses} = {2'b10, cycle[8] && count < 9, count >= 9, 2'd3, 8'd254};
    assign {type_b, count_mode, exposure} = {1'b1, 2'd2, 16'd25};
    assign {picture_start, clock_start, clock_tick, indexed, invert_direction, align, use_table,
        table_write, preset, sync_speed, drop_frame, color_frame, st12, rate, group_flags, distance,
        table_index, fraction, table_entry, clock_address, start_address, user_bits} = 0;
`else
    assign {run, wished, picture_start, clock_start, clock_tick, indexed, invert_direction, align,
        use_table, table_write, preset, sync_speed, type_b, drop_frame, color_frame, st12, source,
        count_mode, rate, group_flags, tach_pulses, distance, table_index, fraction, table_entry,
        exposure, clock_address, start_address, user_bits} = anything;
`endif
    (* drives = "marker.marks.read_data" *) wire [15:0] mark = any_mark;

    // A line changes as wished, unless it has just changed. `past` has the last 8 cycles of all three.
    reg [23:0] past = 0;
    wire [2:0] restless = (past[2:0] ^ past[5:3]) | (past[5:3] ^ past[8:6]) | (past[8:6] ^ past[11:9]);
    wire frame_pulse, tach_a, tach_b;
    assign {frame_pulse, tach_a, tach_b} = (restless & past[2:0]) | (~restless & wished);
    always @(posedge clock) past <= {past, frame_pulse, tach_a, tach_b};

    wire led, locked, moving, recording, word, written, refused, missed, doubled, clipped;
    wire miscounted, fault, aligned;
    wire [1:0] counting;
    wire [31:0] current;
    top dut (.*);

    // The head may take 7 cycles to see a pin.
    wire frame = past[20], a = past[19], b = past[18] != invert_direction;
    wire frame_moves = frame != past[23], a_moves = a != past[22];
    reg b_before = 0, backwards = 0, pulse = 0;
    always @(posedge clock) begin
        b_before <= b;
        // In quadrature, going forward, A turns away from B and B then follows it.
        if (source != 2) backwards <= b;
        else if (a_moves) backwards <= a == b;
        else if (b != b_before) backwards <= a != b;
        // A pulse is an edge that rises going forward, and so falls going back.
        case (source)
            0: pulse <= clock_start;
            1: pulse <= frame_moves && frame != b;
            2: pulse <= a_moves && !b;
            3: pulse <= a_moves && a != b;
        endcase
    end

    // The timer. It compares in eights of cycles.
    reg [28:0] since = 0;
    reg [26:0] allowed = 0;
    wire [26:0] and_a_quarter = since[28:3] + since[28:5] + (since[4:0] != 0);
    wire overdue = since[28:3] > allowed;
    always @(posedge clock) begin
        since <= pulse ? 0 : since + !since[28];
        if (pulse) allowed <= and_a_quarter;
    end

    reg [2:0] was_running = 0;
    reg [1:0] was_backwards = 0, was_overdue = 0;
    always @(posedge clock) begin
        was_running <= {was_running, run};
        was_backwards <= {was_backwards, backwards};
        was_overdue <= {was_overdue, overdue};
    end

    always @* begin
        if (led) assert (was_running[2] && !was_backwards[1] && !was_overdue[1] && moving);

        cover (led);
        cover (recording && was_backwards[1] && !led);
        cover (recording && was_backwards[1] && was_overdue[1]);
    end

    // For the induction.
    (* probe = "frame_line.debouncer.timer.q" *) wire [20:0] frame_timer;
    (* probe = "a_line.debouncer.timer.q" *) wire [20:0] a_timer;
    (* probe = "b_line.debouncer.timer.q" *) wire [20:0] b_timer;
    (* probe = "frame_line.level" *) wire core_frame;
    (* probe = "a_line.level" *) wire core_a;
    (* probe = "b_line.level" *) wire core_b;
    (* probe = "selector.reverse" *) wire core_backwards;
    (* probe = "watchdog.cycles.q" *) wire [4:0] cycles;
    (* probe = "watchdog.earned.q" *) wire [25:0] earned;
    (* probe = "watchdog.left.q" *) wire [25:0] left;
    wire [26:0] granted = (left[24:0] ^ 25'h1FFFFFF) + since[28:3];
    always @* begin
        assert ({core_frame, core_a, core_b, core_backwards} == {past[20:18], backwards});
        assert (!(frame_timer[20] && frame_timer[19:0]));
        assert (!(a_timer[20] && a_timer[19:0]) && !(b_timer[20] && b_timer[19:0]));
        assert (since <= 1 << 28 && (since[28] || cycles == since[4:0]));
        assert (earned == (and_a_quarter < 1 << 24 ? and_a_quarter : 1 << 24));
        if (left[25]) assert (granted == (allowed < 1 << 24 ? allowed : 1 << 24));
    end
endmodule
